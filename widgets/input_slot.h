#pragma once

#include "otlab/problem.h"

#include <QFrame>

class QLabel;
class QMenu;
class QMimeData;

namespace otlab {

class ElidedLabel;
class Thumbnail;

/// Shows one input. A click asks to choose a file, and files can be dropped on it.
class InputSlot : public QFrame {
    Q_OBJECT

public:
    enum class Size : std::uint8_t { Small, Large };

    explicit InputSlot(const QString& role, Size size = Size::Small);

    void setRole(const QString& role);
    void display(const QString& title, const QString& description, const Measure& measure,
                 const QColor& color);
    void display(const QString& title, const QString& description, const QImage& picture);
    void clear();
    void setLoading(bool loading);

    [[nodiscard]] QMenu* menu() const { return menu_; }
    [[nodiscard]] QString title() const;

signals:
    void clicked();
    void dropped(const QStringList& paths);

protected:
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dragLeaveEvent(QDragLeaveEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QString description_;
    Thumbnail* thumbnail_;
    QLabel* roleLabel_;
    ElidedLabel* titleLabel_;
    ElidedLabel* descriptionLabel_;
    QMenu* menu_;
};

QStringList localFilesIn(const QMimeData* data);

} // namespace otlab
