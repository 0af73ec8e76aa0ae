#include "core/jobs/saver.h"

namespace otlab {

Saver::Saver()
{
    connect(&job_, &Job::failed, this, &Saver::failed);
    connect(&job_, &Job::busyChanged, this, [this](bool busy) {
        if (!busy)
            emit idle();
    });
}

Saver::~Saver()
{
    blockSignals(true);
    job_.wait();
}

void Saver::save(const QString& path, Write write, std::function<void()> done)
{
    emit began(path);
    job_.enqueue([this, path, write = std::move(write), done = std::move(done)](const std::stop_token& stop) {
        write(stop);
        return [this, path, done] {
            if (done && !signalsBlocked())
                done();
            emit saved(path);
        };
    });
}

} // namespace otlab
