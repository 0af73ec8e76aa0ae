#include "problem/control_groups.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QDir>

using namespace otlab;
using namespace otlab::testing;

namespace {

double limitWith(const QList<std::pair<QString, QByteArray>>& contents)
{
    const Scratch files;
    for (const auto& [name, bytes] : contents) {
        QDir().mkpath(QFileInfo(files.path(name)).path());
        static_cast<void>(files.write(name, bytes));
    }
    return controlGroupMemory(files.path().toStdString());
}

} // namespace

class MemoryTest : public QObject {
    Q_OBJECT

private slots:
    void takesTheLeastOfNestedGroups()
    {
        QCOMPARE(limitWith({{"proc/self/mountinfo", "9 2 0:3 / /cg rw shared:4 - cgroup2 cgroup2 rw\n"},
                            {"proc/self/cgroup", "0::/a/b/c\n"},
                            {"cg/a/memory.max", "3000\n"},
                            {"cg/a/b/memory.max", "2000\n"},
                            {"cg/a/b/c/memory.max", "max\n"},
                            {"cg/a/other/memory.max", "1000\n"}}),
                 2000.0);
    }

    void findsAGroupOfVersion1InAContainer()
    {
        QCOMPARE(limitWith({{"proc/self/mountinfo", "8 2 0:2 /box /cpu rw - cgroup cgroup rw,cpu\n"
                                                    "9 2 0:3 /box /mem rw - cgroup cgroup rw,memory\n"},
                            {"proc/self/cgroup", "5:cpu:/box\n4:memory:/box/job\n0::/\n"},
                            {"mem/memory.limit_in_bytes", "9223372036854771712\n"},
                            {"mem/job/memory.limit_in_bytes", "5000\n"}}),
                 5000.0);
    }

    void findsTheLimitAtTheTopOfANamespace()
    {
        QCOMPARE(limitWith({{"proc/self/mountinfo", "9 2 0:3 / /cg rw - cgroup2 cgroup rw\n"},
                            {"proc/self/cgroup", "0::/\n"},
                            {"cg/memory.max", "4000\n"}}),
                 4000.0);
    }

    void hasNoLimitWithoutGroups() { QVERIFY(std::isinf(limitWith({}))); }
};

QTEST_GUILESS_MAIN(MemoryTest)
#include "memory_test.moc"
