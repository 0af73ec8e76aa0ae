#include "core/runs/run_summary.h"
#include "features/generator/model/state.h"
#include "features/list.h"
#include "features/transport/model/state.h"
#include "fuzzing.h"
#include "picture/motion.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <cmath>

using namespace otlab;
using namespace otlab::fuzzing;

namespace {

using Parts = QList<std::pair<QString, QByteArray>>;

Parts fixture(const QString& name)
{
    const io::ZipReader zip("", io::readFile(OTLAB_FIXTURES "/" + name + ".otlab"));
    Parts parts;
    for (const QString& entry : zip.entries())
        parts.emplace_back(entry, zip.read(entry));
    return parts;
}

/// Replaces the value that comes `place` values on, counting containers too.
QJsonValue replaced(const QJsonValue& value, int& place, const QJsonValue& by)
{
    if (place-- == 0)
        return by;
    QJsonObject object = value.toObject();
    for (auto entry = object.begin(); entry != object.end() && place >= 0; ++entry)
        *entry = replaced(*entry, place, by);
    QJsonArray array = value.toArray();
    for (qsizetype k = 0; k < array.size() && place >= 0; ++k)
        array[k] = replaced(array[k], place, by);
    return value.isObject() ? object : value.isArray() ? array : value;
}

QJsonValue oddValue(int choice)
{
    static const QJsonArray values{QJsonValue(),
                                   true,
                                   0,
                                   1,
                                   2,
                                   3,
                                   -1,
                                   0.5,
                                   1e9,
                                   1e300,
                                   -1e300,
                                   1e-300,
                                   "",
                                   "grid",
                                   "points",
                                   "histogram",
                                   "unbalanced",
                                   "quadratic",
                                   "exact",
                                   "euclidean",
                                   QJsonArray(),
                                   QJsonObject()};
    return choice < 200 ? values[choice % values.size()] : QString("arrays/%1.npy").arg(choice - 200);
}

void change(QByteArray& part, int place, int choice)
{
    constexpr std::array<double, 9> numbers{0, -1, 0.5, 3, 1e18, 1e308, -HUGE_VAL, HUGE_VAL, NAN};
    if (choice % 2 == 0)
        part[place % part.size()] = static_cast<char>(choice + place / 256);
    else
        std::memcpy(part.data() + part.size() - 8 * (1 + place % (part.size() / 8)), &numbers.at(choice % 9),
                    8);
}

/// Reads it as the pages would.
void use(const Workspace& workspace)
{
    for (const RunPtr& run : workspace.get<TransportState>().runs) {
        fieldsOf(*run);
        if (run->plan.empty())
            continue;
        pictureOf(run->problem->chart, run->plan, {}, Detail::Full);
        motionOf(run->problem->chart, run->plan, Detail::Full);
    }
    for (const learning::Fit& fit : workspace.get<GeneratorState>().fits)
        require(fit.generator.sample(2, 0).size() == 2);
}

} // namespace

// Each four bytes are one change to a whole workspace, as a mutated zip only fails its checksums. What
// is left over chooses the workspace.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    static const std::array wholes{fixture("version-1"), fixture("version-1"), fixture("version-1-names"),
                                   fixture("version-1-units")};
    if (size > 24)
        return -1;
    Parts parts = wholes.at(size % 4);
    const int places = size % 4 < 2 ? 1024 : 160;
    QJsonValue manifest = QJsonDocument::fromJson(parts[0].second).object();
    for (; size >= 4; data += 4, size -= 4) {
        int place = (data[1] + 256 * data[2]) % places;
        if (data[0] < 128)
            manifest = replaced(manifest, place, oddValue(data[3]));
        else
            change(parts[1 + (data[0] - 128) % (parts.size() - 1)].second, place, data[3]);
    }
    parts[0].second = QJsonDocument(manifest.toObject()).toJson(QJsonDocument::Compact);
    mayRefuse([&] { use(parseWorkspace("fuzzed.otlab", io::zipOf(parts), allPartReaders())); });
    return 0;
}
