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
    [[nodiscard]] bool colorsBorders() const;
    void setColorsBorders(bool colors);
    /// Smoothness means nothing to some modes, and borders to most photos. A hidden smoothness is 1.
    void offer(bool smoothness, bool borders);

signals:
    void changed();

private:
    QFormLayout* form_;
    SliderField* strength_;
    SliderField* smoothness_;
    QCheckBox* keepLuminance_;
    QCheckBox* regrain_;
    QCheckBox* borders_;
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
    SliderField* fidelity_;
    QWidget* fidelityRow_;
    QComboBox* space_;
    NumberField* colors_;
    QCheckBox* unbalanced_;
    NumberField* penalty_;
};

/// How photos are saved.
class SavingForm : public QWidget {
    Q_OBJECT

public:
    SavingForm();

    [[nodiscard]] int quality() const;
    [[nodiscard]] bool strips() const;
    [[nodiscard]] bool convertsToSrgb() const;
    void setValues(int quality, bool strips, bool convertsToSrgb);

signals:
    void changed();

private:
    SliderField* quality_;
    QCheckBox* metadata_;
    QCheckBox* srgb_;
};

} // namespace otlab
