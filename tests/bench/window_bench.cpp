// How the real window answers while it works: its longest stall, the time that Stop takes, and its
// memory over many runs.
#include "support/transport_desk.h"
#include "widgets/compare_view.h"
#include "widgets/plots/scene_plot.h"

#include <QApplication>
#include <QDeadlineTimer>
#include <QElapsedTimer>
#include <QFile>
#include <QMouseEvent>
#include <QTimer>
#include <cstdio>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// Runs the event loop until `done`, and returns the longest time between two of its turns, in ms.
double longestStallUntil(const std::function<bool()>& done)
{
    QEventLoop loop;
    QElapsedTimer sinceTurn;
    QTimer turns;
    double longest = 0;
    turns.setTimerType(Qt::PreciseTimer);
    QObject::connect(&turns, &QTimer::timeout, [&] {
        longest = std::max(longest, 1e-6 * double(sinceTurn.nsecsElapsed()));
        if (done())
            loop.quit();
        sinceTurn.start();
    });
    sinceTurn.start();
    turns.start(5);
    loop.exec();
    return longest;
}

double longestStallFor(int milliseconds)
{
    return longestStallUntil([deadline = QDeadlineTimer(milliseconds)] { return deadline.hasExpired(); });
}

void order(const Desk& page, const QString& command)
{
    if (!page.command(command))
        throw std::runtime_error("there is no command " + command.toStdString());
}

bool isIdle(const Desk& page)
{
    return !page.window().page()->progress();
}

void watchAndStop(const char* title, const Desk& page)
{
    const double stall = longestStallFor(3000);
    QElapsedTimer stopping;
    stopping.start();
    order(page, "Stop");
    longestStallUntil([&] { return isIdle(page); });
    const qint64 stop = stopping.elapsed();
    std::printf("%-34s longest stall %3.0f ms, stop %3lld ms\n", title,
                std::max(stall, longestStallFor(1500)), stop);
}

void transport(const char* title, const char* method, Index points)
{
    const Transport page;
    QStringList paths;
    for (const unsigned seed : {1, 2}) {
        QByteArray text = "x,y\n";
        const std::vector<double> positions = uniform(seed, 2 * points);
        for (Index i = 0; i < points; ++i)
            text +=
                QByteArray::number(positions[2 * i]) + ',' + QByteArray::number(positions[2 * i + 1]) + '\n';
        paths << page.files().write(QString("cloud%1.csv").arg(seed), text);
    }
    page.window().open(paths);
    page.find<QLineEdit>("The tolerance").setText("0");
    longestStallFor(500);
    page.run(method);
    watchAndStop(title, page);
}

void otherPages()
{
    const Desk page("barycenter");
    page.window().start();
    page.find<QLineEdit>("The tolerance").setText("0");
    order(page, "Run");
    watchAndStop("barycenter of three 64 x 64 images", page);
    page.window().showPage("generator");
    page.find<QLineEdit>("Steps").setText("100000");
    order(page, "Train");
    watchAndStop("two generators", page);
    page.window().showPage("studies");
    order(page, "Run");
    watchAndStop("a study", page);

    page.window().showPage("color");
    const auto preview = [&] { return page.find<CompareView>("Before and after").whole().after.cacheKey(); };
    const double stall = longestStallUntil([&] { return preview() != 0 && isIdle(page); });
    longestStallFor(500);
    QElapsedTimer following;
    following.start();
    page.find<QSlider>("Strength").setValue(50);
    longestStallUntil([&, before = preview()] { return preview() != before; });
    std::printf("%-34s longest stall %3.0f ms, slider to preview %lld ms\n", "the color example", stall,
                following.elapsed());
}

/// Circles the mouse for three seconds with its button down, and counts the new plans that are shown.
void dragging(const char* title, const QString& example, const char* method)
{
    const Transport page;
    order(page, example);
    page.pick(method);
    longestStallFor(1500);
    auto& geometry = page.find<ScenePlot>("Geometry");
    QWidget* canvas = geometry.findChild<QWidget*>();
    const auto& points = geometry.scene().points;
    const QPointF start = points.empty() ? QPointF(canvas->rect().center())
                                         : geometry.pixelOf({points[0].x[0], points[0].y[0]});
    const auto send = [&](QEvent::Type type, QPointF at) {
        QMouseEvent event(type, at, canvas->mapToGlobal(at),
                          type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton, Qt::LeftButton, {});
        QApplication::sendEvent(canvas, &event);
    };
    send(QEvent::MouseButtonPress, start);
    QElapsedTimer clock;
    QTimer mouse;
    QObject::connect(&mouse, &QTimer::timeout, [&] {
        const double angle = double(clock.elapsed()) / 200;
        send(QEvent::MouseMove, start + 40 * QPointF(std::sin(angle), 1 - std::cos(angle)));
    });
    clock.start();
    mouse.start(16);
    int frames = 0;
    ChartPtr shown;
    const double stall = longestStallUntil([&] {
        const auto& picture = page.find<PlanPlot>().picture();
        frames += picture && std::exchange(shown, picture->chart) != picture->chart ? 1 : 0;
        return clock.elapsed() > 3000;
    });
    std::printf("%-34s longest stall %3.0f ms, %.0f new plans a second\n", title, stall, frames / 3.0);
}

double residentMegabytes()
{
    QFile status("/proc/self/statm");
    return status.open(QIODevice::ReadOnly) ? status.readAll().split(' ').value(1).toDouble() * 4096e-6 : 0;
}

void manyRuns()
{
    const Transport page;
    order(page, "The papers' mixture problem");
    page.find<QLineEdit>("The tolerance").setText("1e-2");
    double stall = 0;
    for (int count = 1; count <= 200; ++count) {
        page.run("ipot");
        stall = std::max(stall,
                         longestStallUntil([&] { return page.statuses().size() == count && isIdle(page); }));
        if (count == 20 || count % 100 == 0)
            std::printf("after %3d runs of the mixture        longest stall %3.0f ms, %.0f MB\n", count,
                        std::exchange(stall, 0), residentMegabytes());
    }
}

} // namespace

int main(int argc, char** argv)
{
    const QApplication application(argc, argv);
    dragging("painting 200 bins, IPOT", "Bumps on a line", "ipot");
    dragging("dragging among 600 points, exact", "Shapes as points", "exact");
    manyRuns();
    transport("IPOT, 5,000 points a side", "ipot", 5000);
    transport("V-iEPPA, 2,000 points a side", "v-ieppa", 2000);
    transport("exact, 200,000 points a side", "exact", 200'000);
    otherPages();
}
