#pragma once

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;

namespace otlab {

namespace color {
struct Look;
struct Matching;
} // namespace color

class NumberField;
class SliderField;

class LookForm : public QWidget {
    Q_OBJECT

public:
    LookForm();

    [[nodiscard]] color::Look look() const;
    void setLook(const color::Look& look);

signals:
    void changed();

private:
    SliderField* strength_;
    SliderField* smoothness_;
    QCheckBox* keepLuminance_;
    QCheckBox* regrain_;
};

class MatchingForm : public QWidget {
    Q_OBJECT

public:
    MatchingForm();

    /// Throws UsageError for a field that is not allowed.
    [[nodiscard]] color::Matching matching() const;
    void setMatching(const color::Matching& matching);

signals:
    void changed();

private:
    void showFields();

    QFormLayout* form_;
    QComboBox* mode_;
    QComboBox* space_;
    NumberField* colors_;
    QCheckBox* unbalanced_;
    NumberField* penalty_;
};

} // namespace otlab
