#include "io/tables/column_names.h"

#include "io/files.h"

#include <QRegularExpression>
#include <algorithm>

namespace otlab::io {

QString plainName(std::string_view name)
{
    static const QRegularExpression unit(R"(\s*[(\[].*[)\]]\s*$)");
    static const QRegularExpression separators(R"([\s_.:#*-]+)");
    return text(name.substr(0, 200))
        .normalized(QString::NormalizationForm_C)
        .toLower()
        .remove(unit)
        .replace(separators, " ")
        .trimmed();
}

int weightLikeness(std::string_view name)
{
    static const QStringList sure{"weight", "weights", "wt", "wgt", "gewicht", "poids", "peso"};
    static const QStringList likely{"mass",        "masses", "count",       "counts",        "frequency",
                                    "frequencies", "freq",   "probability", "probabilities", "prob",
                                    "density",     "pmf",    "proportion"};
    static const QStringList possible{"share",      "fraction",   "percent",  "percentage", "amount",
                                      "quantity",   "population", "supply",   "demand",     "anzahl",
                                      "häufigkeit", "masse",      "effectif", "frecuencia"};
    const QString plain = plainName(name);
    if (sure.contains(plain))
        return 3;
    if (likely.contains(plain))
        return 2;
    const QStringList words = plain.split(' ');
    const auto weighty = [](const QString& word) { return sure.contains(word) || likely.contains(word); };
    return possible.contains(plain) || std::ranges::any_of(words, weighty) ? 1 : 0;
}

bool namesRowIndex(std::string_view name)
{
    static const QRegularExpression pattern(
        R"(^(|unnamed \d+|index|idx|level 0|.* id|id|row|row ?names?|row number|no|nr|obs)$)");
    return name == "...1" || pattern.match(plainName(name)).hasMatch();
}

bool isAutomaticName(std::string_view name, qsizetype position)
{
    const std::string number = std::to_string(position + 1);
    return name == std::to_string(position) || name == "V" + number || name == "Var" + number ||
           name == "Column" + number;
}

} // namespace otlab::io
