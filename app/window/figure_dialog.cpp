#include "window/figure_dialog.h"

#include "figures/figure_file.h"
#include "io/files.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/scene_plot.h"
#include "window/dialogs.h"
#include "window/figure_form.h"
#include "window/page.h"

#include <QCheckBox>
#include <QCoreApplication>
#include <QHBoxLayout>
#include <QProgressDialog>

namespace otlab {

namespace {

/// The plot first, and then the others of its page that show something.
QList<Plot*> plotsBeside(Plot* plot)
{
    QWidget* page = plot;
    while (page->parentWidget() && !qobject_cast<Page*>(page))
        page = page->parentWidget();
    QList<Plot*> plots = page->findChildren<Plot*>();
    plots.removeIf(
        [&](const Plot* other) { return other == plot || !other->isVisible() || other->isEmpty(); });
    plots.prepend(plot);
    return plots;
}

class FigureDialog : public Dialog {
public:
    explicit FigureDialog(Plot* plot)
        : Dialog(plot, "Export a figure", "Export…"),
          form_(new FigureForm(qobject_cast<ConvergencePlot*>(plot) || qobject_cast<ScenePlot*>(plot))),
          preview_(new QLabel), size_(makeLabel({}, "muted")), notice_(new Notice)
    {
        auto* settings = new QVBoxLayout;
        settings->addWidget(form_);
        form_->setFixedWidth(290);
        const QList<Plot*> plots = plotsBeside(plot);
        if (plots.size() > 1)
            settings->addWidget(makeLabel("Panels", "heading"));
        for (const Plot* each : plots) {
            const QString name =
                each->accessibleName() + (each->caption().isEmpty() ? "" : ": " + each->caption());
            auto* box = new QCheckBox(fontMetrics().elidedText(name, Qt::ElideRight, 250).replace('&', "&&"));
            box->setChecked(each->accessibleName() == plot->accessibleName());
            settings->addWidget(box);
            box->setVisible(plots.size() > 1);
            connect(box, &QCheckBox::toggled, this, [this] { due_.start(); });
            panels_.emplace_back(box, each->copy());
        }
        settings->addWidget(notice_);
        settings->addStretch();
        preview_->setObjectName("figurePreview");
        preview_->setFixedSize(620, 430);
        preview_->setAlignment(Qt::AlignCenter);
        auto* both = new QHBoxLayout;
        both->setSpacing(14);
        both->addLayout(settings);
        both->addWidget(stackIn(new QWidget, {preview_, size_}));
        add(both);
        layout()->setSizeConstraint(QLayout::SetMinimumSize);

        due_.setSingleShot(true);
        due_.setInterval(60);
        connect(&due_, &QTimer::timeout, this, [this] { showPreview(); });
        connect(form_, &FigureForm::changed, this, [this] { due_.start(); });
        connect(&sharpening_, &Job::busyChanged, this, [this] { due_.start(); });
        sharpen(false);
        setAcceptable(false);
        due_.start();
    }

    [[nodiscard]] Figure figure() const
    {
        Figure figure{.style = form_->figureStyle()};
        for (const auto& [box, plot] : panels_) {
            if (box->isChecked())
                figure.panels.push_back(plot.get());
        }
        if (figure.panels.empty())
            throw UsageError("Choose at least one panel");
        figure.validate();
        return figure;
    }

    void save(Saver& saver)
    {
        const Figure chosen = figure();
        const QString path = ask::fileToSave(
            this, "Export the figure", "exports", chosen.panels.front()->accessibleName().toLower(),
            QStringList{"pdf", "svg", "png"} + QStringList(chosen.frameCount() > 0 ? 1 : 0, "gif"));
        if (path.isEmpty())
            return;
        form_->remember();
        QProgressDialog waiting("Drawing the frames…", {}, 0, 0, parentWidget());
        waiting.setWindowModality(Qt::ApplicationModal);
        if (io::suffixOf(path) == "gif") {
            waiting.show();
            sharpen(true);
            while (sharpening_.busy())
                QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        }
        disconnect(&due_, nullptr, this, nullptr);
        saver.save(path, drawnFor(path, chosen, [] { QCoreApplication::processEvents(); }));
    }

private:
    void sharpen(bool withFrames)
    {
        for (const auto& [box, plot] : panels_) {
            if (Plot::Sharpening work = plot->sharpening(withFrames && box->isChecked()))
                sharpening_.enqueue(std::move(work));
        }
    }

    void showPreview()
    {
        try {
            Figure shown = figure();
            const QSize pixels = shown.style.pixels();
            size_->setText(QString("As a PNG, %1 × %2 pixels.%3")
                               .arg(pixels.width())
                               .arg(pixels.height())
                               .arg(shown.frameCount() > 0 ? " As a GIF, it moves." : ""));
            const QSizeF room = QSizeF(preview_->size() - QSize(24, 24)) * devicePixelRatio();
            shown.style.dpi = int(shown.style.dpi * QSizeF(pixels).scaled(room, Qt::KeepAspectRatio).width() /
                                  pixels.width());
            QImage image = shown.image();
            image.setDevicePixelRatio(devicePixelRatio());
            preview_->setPixmap(QPixmap::fromImage(image));
            notice_->clear();
            setAcceptable(!sharpening_.busy());
        } catch (const UsageError& error) {
            notice_->complain(messageOf(error));
            setAcceptable(false);
        }
    }

    FigureForm* form_;
    QLabel* preview_;
    QLabel* size_;
    Notice* notice_;
    std::vector<std::pair<QCheckBox*, std::unique_ptr<Plot>>> panels_;
    QTimer due_;
    Job sharpening_;
};

} // namespace

void exportFigure(Plot* plot, Saver& saver)
{
    if (plot->isEmpty())
        return;
    FigureDialog dialog(plot);
    if (dialog.ask([&] { static_cast<void>(dialog.figure()); }))
        dialog.save(saver);
}

} // namespace otlab
