#include "core/jobs/painter.h"

#include <QElapsedTimer>

namespace otlab {

void Painter::show(const ChartPtr& chart, const Plan& plan, Detail detail)
{
    if (plan.empty())
        quick_.abandon();
    if (chart != chart_)
        viewport_ = {{.pixels = viewport_.rows.pixels}, {.pixels = viewport_.cols.pixels}};
    chart_ = chart;
    plan_ = plan;
    detail_ = detail;
    if (!plan.empty()) {
        request(wantsMotion_);
        return;
    }
    full_.abandon();
    emit pictureReady(chart ? std::make_shared<PlanPicture>(PlanPicture{.chart = chart}) : nullptr);
    emit motionReady(chart ? std::make_shared<Motion>(Motion{.chart = chart}) : nullptr);
}

void Painter::setViewport(const Viewport& viewport)
{
    if (std::exchange(viewport_, viewport) != viewport && !plan_.empty())
        request(false);
}

/// A quick picture comes at once, and for a finished plan the full one replaces it.
void Painter::request(bool withMotion)
{
    full_.abandon();
    motionOwed_ |= withMotion;
    quick_.follow(
        [this, turn = ++turn_, quick = work(Detail::Quick, motionOwed_)](const std::stop_token& stop) {
            return [this, turn, finish = quick(stop)] {
                finish();
                if (detail_ == Detail::Full && turn == turn_)
                    full_.start(work(Detail::Full, motionOwed_));
            };
        });
}

Job::Work Painter::work(Detail detail, bool withMotion)
{
    return [this, detail, withMotion, chart = chart_, plan = plan_,
            viewport = viewport_](const std::stop_token& stop) {
        QElapsedTimer timer;
        timer.start();
        const auto picture =
            std::make_shared<const PlanPicture>(pictureOf(chart, plan, viewport, detail, stop));
        const auto motion =
            withMotion ? std::make_shared<const Motion>(motionOf(chart, plan, detail, stop)) : nullptr;
        return [=, this, seconds = 1e-9 * double(timer.nsecsElapsed())] {
            emit pictureReady(picture);
            if (motion)
                emit motionReady(motion);
            motionOwed_ &= detail != Detail::Full;
            emit spent(seconds);
        };
    };
}

} // namespace otlab
