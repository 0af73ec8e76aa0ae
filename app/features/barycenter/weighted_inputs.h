#pragma once

#include "core/inputs/inputs.h"

#include <QWidget>

class QVBoxLayout;

namespace otlab {

class InputPicker;
class Saver;
class SliderField;

/// Two or more inputs, each with a slider for its weight.
class WeightedInputs : public QWidget {
    Q_OBJECT

public:
    explicit WeightedInputs(Saver& saver);

    /// Null where a place is empty.
    [[nodiscard]] std::vector<InputPtr> inputs() const;
    [[nodiscard]] std::vector<double> weights() const;
    [[nodiscard]] bool loading() const;
    [[nodiscard]] bool hasUnread() const;
    /// There are two places at least, and without weights all are equal.
    void setInputs(const std::vector<InputPtr>& inputs, std::vector<double> weights = {});

    /// The first empty place, or else a new one.
    InputPicker* vacancy();
    /// Reads each input in the light of the others. Throws InputError.
    void readTogether();
    void reload();
    void useEveryPixel();

signals:
    /// By the user's doing, as opposed to setInputs().
    void inputsChanged();
    void weightsChanged();
    void loadingChanged();
    void opened(const QString& path);

private:
    struct Row {
        QWidget* widget;
        InputPicker* picker;
        SliderField* weight;
        QAction* remove;
    };

    const Row& addRow();
    void removeRow(QWidget* widget);
    void relabel();

    Saver& saver_;
    QVBoxLayout* layout_;
    std::vector<Row> rows_;
};

} // namespace otlab
