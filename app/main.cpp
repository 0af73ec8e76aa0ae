#include "cli/commands.h"
#include "window/main_window.h"

#include <QApplication>
#include <csignal>
#include <dlfcn.h>
#include <malloc.h>

namespace {

bool hasDisplay()
{
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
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
#ifdef __GLIBC__
    // By default each vector of some size goes back to the system, and is faulted in again.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    dismissBlasThreads();
    std::signal(SIGXFSZ, SIG_IGN); // a write past a quota then fails like any other

    QStringList words;
    for (int k = 1; k < argc; ++k)
        words << QString::fromLocal8Bit(argv[k]);
    if (const auto exitCode = otlab::cli::dispatch(words))
        return *exitCode;
    if (!hasDisplay())
        return otlab::cli::withoutDisplay(words);

    const QApplication application(argc, argv);
    QApplication::setOrganizationName("otlab");
    QApplication::setApplicationName("otlab");
    QApplication::setApplicationVersion(OTLAB_VERSION);
    QApplication::setDesktopFileName("otlab");
    otlab::MainWindow window;
    window.show();
    window.start(words);
    return QApplication::exec();
}
