#pragma once

#include "window/page.h"
#include "workspace/live_job.h"

class QCheckBox;

namespace otlab {

class InputPicker;
class MethodForm;
class Notice;
class ScenePanel;
class TrainingForm;

class GeneratorPage : public Page {
    Q_OBJECT

public:
    explicit GeneratorPage(Saver& saver);

    void store(Workspace& workspace) override;
    void open(const QStringList& paths) override;
    void paste(const QMimeData& clipboard) override;
    void reload() override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;

private:
    using Fits = std::vector<learning::Fit>;

    Sidebar* makeSidebar();
    void makeCommands();
    void setState(const GeneratorState& state);
    [[nodiscard]] GeneratorState formState() const;
    [[nodiscard]] GeneratorState withFits(GeneratorState state) const;
    void keepFits(const QString& cause);

    bool train();
    void setFits(Fits fits);
    void drawSamples(bool sameSubject = true);
    void exportSamples(std::size_t which);

    InputPicker* data_;
    MethodForm* methodForm_;
    QCheckBox* compares_;
    MethodForm* rivalForm_;
    TrainingForm* trainingForm_;
    Notice* notice_;
    std::array<ScenePanel*, 2> samples_;
    std::array<QAction*, 2> sampleExports_{};
    ScenePanel* loss_;
    GeneratorState stored_;
    GeneratorState trained_; ///< the data and the settings that the fits belong to
    Fits fits_;
    Index steps_ = 0; ///< of the training in hand
    LiveJob<Fits> training_;
    Job drawing_;
};

} // namespace otlab
