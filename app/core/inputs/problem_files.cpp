#include "core/inputs/problem_files.h"

#include "io/files.h"
#include "io/table_reader.h"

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
    QStringList sheets = isWorkbook(path) ? io::partsOf(path) : QStringList();
    const auto has = [](const QString& sheet, const char* words) {
        return sheet.contains(QRegularExpression(words, QRegularExpression::CaseInsensitiveOption));
    };
    const auto isCosts = [&](const QString& sheet) {
        return has(sheet, "cost|rate|price|distance|matrix|freight|tariff");
    };
    sheets.removeIf([&](const QString& sheet) { return has(sheet, "^(notes?|read ?me|about|info)$"); });
    if (sheets.size() - std::ranges::count_if(sheets, isCosts) != 2 || sheets.size() > 3)
        return {};
    std::ranges::stable_sort(sheets, {}, [&](const QString& sheet) {
        return isCosts(sheet)                                                         ? 3
               : has(sheet, "source|suppl|warehouse|plant|depot|origin|stock|factor") ? 0
               : has(sheet, "target|demand|store|shop|customer|destination|market")   ? 2
                                                                                      : 1;
    });
    for (QString& sheet : sheets)
        sheet.prepend(path + ':');
    return sheets;
}

ProblemData loadProblem(const ProblemFiles& files, Loading loading)
{
    std::vector<InputFile> given(files.sides.begin(), files.sides.end());
    std::erase_if(given, [](const InputFile& file) { return file.path.isEmpty(); });
    const std::size_t first = files.sides[0].path.isEmpty() ? 1 : 0;
    const auto onFault = loading.onFault;
    if (onFault)
        loading.onFault = [&](std::size_t k, const InputError& error) { onFault(first + k, error); };
    loading.hasCosts = !files.costs.isEmpty();

    ProblemData data;
    std::vector<InputPtr> inputs = loadTogether(given, loading);
    std::ranges::copy(inputs, data.sides.begin() + static_cast<Index>(first));
    if (!data.sides[0] || !data.sides[1])
        inputs.clear();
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
