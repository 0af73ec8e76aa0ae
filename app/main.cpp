#include "cli/console.h"
#include "features/list.h"
#include "window/main_window.h"

#include <QApplication>
#include <QTimer>
#include <csignal>
#include <dlfcn.h>
#include <malloc.h>
#include <sys/mman.h>

namespace {

bool hasDisplay()
{
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

/// Page faults are a large part of a short solve. By default each vector of some size goes back to
/// the system and is faulted in again, 4 kB at a time.
void prepareHeap()
{
#ifdef __GLIBC__
    constexpr std::size_t reserve = 24 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_ARENA_MAX, 1);
    if (void* start = std::aligned_alloc(2 << 20, reserve)) {
        madvise(start, reserve, MADV_HUGEPAGE);
        std::free(start);
    }
#endif
}

/// OpenCV loads the system's BLAS, which we never call. If that is OpenBLAS, its threads spin for
/// the first tenth of a second, on the cores that a short solve needs.
void dismissBlasThreads()
{
    if (void* shutdown = dlsym(RTLD_DEFAULT, "blas_thread_shutdown_"))
        reinterpret_cast<int (*)()>(shutdown)();
}

} // namespace

int main(int argc, char** argv)
{
    prepareHeap();
    dismissBlasThreads();
    std::signal(SIGXFSZ, SIG_IGN); // a write past a quota then fails like any other

    QStringList words;
    for (int k = 1; k < argc; ++k)
        words << QString::fromLocal8Bit(argv[k]);
    if (const auto exitCode = otlab::cli::dispatch(otlab::allCommands(), words))
        return otlab::cli::exitCodeAfterPrinting(*exitCode);
    if (!hasDisplay())
        return otlab::cli::exitCodeAfterPrinting(otlab::cli::withoutDisplay(otlab::allCommands(), words));

    const QApplication application(argc, argv);
    QApplication::setOrganizationName("otlab");
    QApplication::setApplicationName("otlab");
    QApplication::setApplicationVersion(OTLAB_VERSION);
    QApplication::setDesktopFileName("otlab");
    otlab::MainWindow window(otlab::allPages(), otlab::allPartReaders());
    window.show();
    QTimer::singleShot(0, &window, [&] { window.start(words); });
    return QApplication::exec();
}
