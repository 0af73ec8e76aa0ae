#pragma once

#include "core/inputs/data_needs.h"
#include "features/distances/model/runner.h"
#include "window/page.h"

class QToolButton;

namespace otlab {

class CollectionPicker;
class MatrixPlot;
class MethodForm;
class Notice;
class Panel;
class ProblemForm;
class ScenePanel;
class StopForm;

/// Which of many measures are alike. It solves again whenever anything changes.
class DistancesPage : public Page {
    Q_OBJECT

public:
    explicit DistancesPage(Saver& saver);

    [[nodiscard]] bool hasWorkInHand() const override
    {
        return Page::hasWorkInHand() && !showsOnlyItsWelcome();
    }
    [[nodiscard]] bool claims(const QString& path) const override;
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
    void setState(const DistancesState& state);
    void inputsChanged();
    void loadCostFile(const QString& path);
    void readTogether();
    void showKind();
    bool solve();
    void showProgress();
    void showMap();
    void choosePair(Index row, Index col);

    CollectionPicker* compared_;
    CollectionPicker* against_;
    ProblemForm* problemForm_;
    MethodForm* methodForm_;
    StopForm* stopForm_;
    Notice* notice_;
    MatrixPlot* matrix_;
    Panel* matrixPanel_;
    ScenePanel* map_;
    QToolButton* showsOthers_ = nullptr;
    QAction* export_ = nullptr;
    QHash<const Input*, QImage> thumbnails_;
    DataNeeds needs_;
    QString costNote_;
    bool answerIsNew_ = false; ///< and not one from a workspace
    DistancesRunner runner_;
};

} // namespace otlab
