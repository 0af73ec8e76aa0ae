#include "features/transport/model/workbook.h"

#include "io/files.h"
#include "io/table_reader.h"

#include <QRegularExpression>

namespace otlab {

QStringList sheetsAsProblem(const QString& path)
{
    QStringList sheets;
    try {
        sheets = io::suffixOf(path) == "xlsx" ? io::partsOf(path) : QStringList();
    } catch (const InputError&) {
        return {path}; // reading it says what is wrong
    }
    const auto has = [](const QString& sheet, const char* words) {
        return sheet.contains(QRegularExpression(words, QRegularExpression::CaseInsensitiveOption));
    };
    const auto isCosts = [&](const QString& sheet) {
        return has(sheet, "cost|rate|price|distance|matrix|freight");
    };
    sheets.removeIf([&](const QString& sheet) { return has(sheet, "^(notes?|read ?me|about|info)$"); });
    if (sheets.size() - std::ranges::count_if(sheets, isCosts) != 2 || sheets.size() > 3)
        return {path};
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

} // namespace otlab
