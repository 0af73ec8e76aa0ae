#pragma once

#include <QLineEdit>
#include <functional>
#include <optional>

namespace otlab {

/// A field for one number, which takes 1e-9 as readily as 0,5. The arrow keys step it.
class NumberField : public QLineEdit {
    Q_OBJECT

public:
    struct Rules {
        QString help;
        QString allowed = "a number above 0";
        std::function<bool(double)> accepts = [](double value) { return value > 0; };
        double step = 0;   ///< 0 steps by half decades: 0.1, 0.3, 1
        QString whenEmpty; ///< what an empty field means; without it, a value is required
        bool mayBeInfinite = false;
    };

    static Rules wholeNumber(const QString& help, double least, double most, const QString& whenEmpty = {});

    NumberField(const QString& name, Rules rules, std::optional<double> initial = {});

    /// Throws UsageError, naming the field, when the text is not allowed.
    [[nodiscard]] std::optional<double> value() const;
    /// For a field that may not be empty.
    [[nodiscard]] double number() const { return value().value_or(0); }
    void setValue(std::optional<double> value);

signals:
    /// The user has finished changing it. The text may not be allowed.
    void committed();

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    [[nodiscard]] std::optional<double> parsed() const;
    [[nodiscard]] bool acceptable() const;
    void commit();

    Rules rules_;
    QString committedText_;
};

} // namespace otlab
