#pragma once

#include "features/generator/model/trainer.h"
#include "window/page.h"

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
    void paste() override;
    void reload() override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;

private:
    Sidebar* makeSidebar();
    void makeCommands();
    void setState(const GeneratorState& state);
    [[nodiscard]] GeneratorState formState() const;
    [[nodiscard]] GeneratorState withFits(GeneratorState state) const;

    bool train();
    void showFits();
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
    Trainer trainer_;
    Job drawing_;
};

} // namespace otlab
