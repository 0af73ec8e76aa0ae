#pragma once

#include "core/jobs/job.h"
#include "picture/motion.h"

namespace otlab {

/// Turns plans into pictures in the background, always working toward the latest request.
class Painter : public QObject {
    Q_OBJECT

public:
    using QObject::QObject;

    /// An empty plan clears the views.
    void show(const ChartPtr& chart, const Plan& plan, Detail detail);
    void setViewport(const Viewport& viewport);
    /// Whether anyone looks at the motion.
    void setWantsMotion(bool wanted) { wantsMotion_ = wanted; }

signals:
    void pictureReady(const std::shared_ptr<const otlab::PlanPicture>& picture);
    void motionReady(const std::shared_ptr<const otlab::Motion>& motion);
    void spent(double seconds);

private:
    void request(bool withMotion);
    Job::Work work(Detail detail, bool withMotion);

    ChartPtr chart_;
    Plan plan_;
    Detail detail_ = Detail::Full;
    Viewport viewport_;
    bool wantsMotion_ = true;
    bool motionOwed_ = false;
    int turn_ = 0;
    Job quick_;
    Job full_;
};

} // namespace otlab
