#include "features/color/model/batch.h"

#include "core/jobs/job.h"
#include "io/cube.h"
#include "io/files.h"
#include "io/table_reader.h"

#include <QDir>
#include <QFileInfo>
#include <future>

namespace otlab {

namespace {

/// Of a long sequence, this many photos, evenly spaced, are enough to fit one mapping.
constexpr std::size_t mostFitted = 16;

std::optional<color::Census> sharedCensus(const Batch& batch, const std::stop_token& stop)
{
    std::vector<color::Census> all;
    const std::size_t stride = (batch.items.size() + mostFitted - 1) / mostFitted;
    for (std::size_t k = 0; k < batch.items.size();) {
        io::obey(stop);
        try {
            all.push_back(censusOf(prepared(loadPhoto(batch.items[k].input, batch.maskPath), batch.recipe)));
            k += stride;
        } catch (const InputError&) {
            ++k; // it is reported when its turn comes
        }
    }
    return all.empty() ? std::nullopt : std::optional(pooled(all));
}

struct Wanted {
    color::Census census;
    QStringList notes;
};

Wanted wantedBy(const Batch& batch)
{
    std::vector<color::Census> all;
    QStringList notes;
    for (const auto& load : batch.references) {
        const Photo reference = prepared(load(), batch.recipe);
        all.push_back(censusOf(reference));
        for (const QString& note : reference.notes)
            notes << reference.path + ": " + note;
    }
    return {all.empty() ? color::Census() : pooled(all), notes};
}

} // namespace

std::vector<Batch::Item> Batch::intoFolder(const QStringList& photos, const QString& folder,
                                           const QString& suffix)
{
    std::vector<Item> list;
    QHash<QString, QString> owners;
    for (const QString& photo : photos) {
        const auto [file, page] = io::Location(photo);
        const QFileInfo info(file);
        // A phone's format is not written, and its owner would choose JPEG.
        const QString own = io::photoSuffixes().contains(io::suffixOf(file))           ? info.suffix()
                            : io::readablePhotoSuffixes().contains(io::suffixOf(file)) ? "jpg"
                                                                                       : "png";
        const QString output =
            QDir(folder).filePath(info.completeBaseName() + (page.isEmpty() ? "" : "-" + page) + "." +
                                  (suffix.isEmpty() ? own : suffix));
        if (owners.contains(output))
            io::fail(output,
                     QString("both %1 and %2 would be written here; rename one").arg(owners[output], photo));
        owners[output] = photo;
        list.push_back({photo, output});
    }
    return list;
}

void Batch::check() const
{
    QStringList outputs;
    for (const Item& item : items) {
        io::requireSuffix(item.output, io::photoSuffixes());
        outputs << item.output;
    }
    if (!cubePath.isEmpty()) {
        io::requireSuffix(cubePath, {"cube"});
        outputs << cubePath;
    }
    const io::Protection protection = protectInputs();
    io::requireDistinct(outputs);
    for (const QString& output : outputs)
        io::requireUnprotected(output);
    for (const QString& output : {outputs.front(), outputs.back()})
        io::requireWritable(output);
}

io::Protection Batch::protectInputs() const
{
    QStringList inputs = otherInputs + QStringList{maskPath};
    for (const Item& item : items)
        inputs << item.input;
    return io::Protection(inputs);
}

void Batch::process(const std::function<void(const Outcome&)>& report, const std::stop_token& stop) const
{
    const io::Protection protection = protectInputs();
    // Decoding is the slow part and has one thread, so the reference is read beside the first photo.
    const auto wanted = std::async(std::launch::async, [this] { return wantedBy(*this); }).share();
    std::optional<Match> shared = known ? std::optional(Match{known}) : std::nullopt;
    if (const auto census = !known && fitOnce && items.size() > 1 ? sharedCensus(*this, stop) : std::nullopt)
        shared = match(*census, wanted.get().census, recipe, stop);

    for (const Item& item : items) {
        io::obey(stop);
        Outcome outcome{item};
        try {
            Photo photo = loadPhoto(item.input, maskPath);
            const qint64 ownMask = photo.mask.cacheKey();
            photo = prepared(std::move(photo), recipe);
            if (photo.mask.cacheKey() != ownMask)
                photo.notes << "its flat borders were left as they are";
            const color::Census own = shared ? color::Census() : censusOf(photo);
            const Match found = shared ? *shared : match(own, wanted.get().census, recipe, stop);
            outcome.solves = found.solves;
            outcome.notes = &item == items.data() ? wanted.get().notes : QStringList();
            for (const QString& note : std::as_const(photo.notes))
                outcome.notes << item.input + ": " + note;
            // A stopped solve still has a mapping. Its photo must not replace a finished one, or pass for one
            // among many.
            if (!shared &&
                (items.size() > 1 || QFileInfo::exists(item.output) || QFileInfo::exists(cubePath)))
                io::obey(stop);
            const auto [table, notes] = deliver(item.output, std::move(photo), found.grade, recipe);
            for (const QString& note : notes)
                outcome.notes << item.output + ": " + note;
            if (!cubePath.isEmpty())
                io::writeCube(cubePath, table);
        } catch (const io::Cancelled&) {
            throw;
        } catch (const std::exception& error) {
            static_cast<void>(wanted.get());
            outcome.error = messageOf(error);
        }
        report(outcome);
    }
}

} // namespace otlab
