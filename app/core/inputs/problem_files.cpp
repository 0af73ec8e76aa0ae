#include "core/inputs/problem_files.h"

#include "io/files.h"
#include "io/table_reader.h"
#include "io/xlsx.h"

#include <QRegularExpression>

namespace otlab {

ProblemFiles ProblemFiles::of(const QStringList& paths)
{
    return {{InputFile{paths.value(0)}, InputFile{paths.value(1)}}, paths.value(2)};
}

bool isWorkbook(const QString& path)
{
    return io::suffixOf(path) == "xlsx" || io::suffixOf(path) == "xlsm";
}

QStringList sheetsAsProblem(const QString& path)
{
    enum Rank : std::uint8_t { Source, Unnamed, Target, Costs };
    QStringList sheets = isWorkbook(path) ? io::partsOf(path) : QStringList();
    const auto has = [](const QString& sheet, const char* words) {
        return sheet.contains(QRegularExpression(words, QRegularExpression::CaseInsensitiveOption));
    };
    const auto isCosts = [&](const QString& sheet) {
        return has(sheet, "cost|rate|price|distance|matrix|freight|tariff");
    };
    const auto rankOf = [&](const QString& sheet) {
        return isCosts(sheet)                                                         ? Costs
               : has(sheet, "source|suppl|warehouse|plant|depot|origin|stock|factor") ? Source
               : has(sheet, "target|demand|store|shop|customer|destination|market")   ? Target
                                                                                      : Unnamed;
    };
    const auto count = [&](Rank rank) { return std::ranges::count(sheets, rank, rankOf); };
    sheets.removeIf([&](const QString& sheet) { return has(sheet, "^(notes?|read ?me|about|info)$"); });
    if (sheets.size() == 2 && count(Costs) == 0) // prices are often kept out of sight
        std::ranges::copy_if(io::hiddenSheets(path), std::back_inserter(sheets), isCosts);
    if (count(Source) == 1 && count(Target) == 1 && count(Costs) == 1)
        sheets.removeIf([&](const QString& sheet) { return rankOf(sheet) == Unnamed; });
    if (sheets.size() - count(Costs) != 2 || sheets.size() > 3)
        return {};
    std::ranges::stable_sort(sheets, {}, rankOf);
    for (QString& sheet : sheets)
        sheet.prepend(path + ':');
    return sheets;
}

QString priceSheetOf(const ProblemFiles& files)
{
    try {
        const QStringList sheets = sheetsAsProblem(io::Location(files.sides[0].path).file);
        return sheets.contains(files.sides[0].path) && sheets.contains(files.sides[1].path) ? sheets.value(2)
                                                                                            : QString();
    } catch (const InputError&) {
        return {}; // reading the sides says what is wrong
    }
}

ProblemData loadProblem(const ProblemFiles& files, Loading loading, const std::array<InputPtr, 2>& held)
{
    std::vector<InputFile> given(files.sides.begin(), files.sides.end());
    std::erase_if(given, [](const InputFile& file) { return file.path.isEmpty(); });
    const std::size_t first = files.sides[0].path.isEmpty() ? 1 : 0;
    const auto onFault = loading.onFault;
    if (onFault)
        loading.onFault = [&](std::size_t k, const InputError& error) { onFault(first + k, error); };
    loading.hasCosts = !files.costs.isEmpty();

    ProblemData data{held};
    std::ranges::copy(loadTogether(given, loading), data.sides.begin() + static_cast<Index>(first));
    const auto inputs =
        data.sides[0] && data.sides[1] ? std::vector{data.sides[0], data.sides[1]} : std::vector<InputPtr>();
    try {
        if (loading.hasCosts)
            data.costs = loadCosts(files.costs, files.sides[0].reading.decimal, loading.stop, inputs);
    } catch (const InputError& error) {
        if (!onFault)
            throw;
        onFault(2, error);
        data.costs.matrix = unreadCosts(files.costs);
    }
    return data;
}

} // namespace otlab
