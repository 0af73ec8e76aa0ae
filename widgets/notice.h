#pragma once

#include <QFrame>
#include <functional>

class QLabel;
class QVBoxLayout;

namespace otlab {

/// A message next to its cause, perhaps with a remedy to click. It takes no room while it is empty.
class Notice : public QFrame {
    Q_OBJECT

public:
    struct Remedy {
        QString text;
        std::function<void()> act;
    };

    Notice();

    /// An empty text hides it.
    void inform(const QString& text, const QString& remedy = {}, std::function<void()> act = {});
    void inform(const QString& text, const QList<Remedy>& remedies);
    void complain(const QString& text, const QString& remedy = {}, std::function<void()> act = {});
    void clear() { inform({}); }

    [[nodiscard]] QString text() const;

private:
    QLabel* text_;
    QVBoxLayout* remedies_;
};

} // namespace otlab
