#include "io/tables/column_names.h"

#include "io/files.h"

#include <QRegularExpression>
#include <QSet>
#include <algorithm>

namespace otlab::io {

namespace {

class Vocabulary {
public:
    explicit Vocabulary(const QString& words)
    {
        for (const QString& word : words.split(' '))
            words_.insert(word);
    }

    [[nodiscard]] bool has(const QString& word) const { return words_.contains(word); }
    [[nodiscard]] bool hasAny(const QStringList& words) const
    {
        return std::ranges::any_of(words, [this](const QString& word) { return has(word); });
    }

private:
    QSet<QString> words_;
};

/// "storeLat", "store_lat" and "pop2020" have two words each.
QStringList wordsOf(std::string_view name)
{
    static const QRegularExpression joint(R"((?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d))");
    return plainName(text(name.substr(0, 200)).replace(joint, " ").toStdString()).split(' ');
}

const Vocabulary& amounts()
{
    static const Vocabulary words(
        "share fraction prop percent percentage pct amount quantity qty population pop supply demand cnt "
        "intensity intensities abundance occurrences tally inhabitants residents people persons households "
        "capacity stock inventory pallets anzahl häufigkeit masse menge einwohner bedarf effectif quantité "
        "habitants frecuencia cantidad población");
    return words;
}

} // namespace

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
    static const Vocabulary sure("weight weights wt wgt gewicht poids peso");
    static const Vocabulary likely(
        "mass masses count counts frequency frequencies freq probability probabilities prob density pmf proportion");
    const QString plain = plainName(name);
    const QStringList words = plain.split(' ');
    return sure.has(plain)                                                      ? 3
           : likely.has(plain)                                                  ? 2
           : amounts().has(plain) || sure.hasAny(words) || likely.hasAny(words) ? 1
                                                                                : 0;
}

bool alsoNamesQuantity(std::string_view name)
{
    static const Vocabulary words(
        "weight wt gewicht poids peso mass masse frequency freq density amount capacity");
    return words.hasAny(plainName(name).split(' '));
}

bool mayNameWeight(std::string_view name)
{
    static const Vocabulary alone(
        "w p i value values val amplitude signal power magnitude absorbance psd pdf size");
    static const Vocabulary words(
        "n num number total totals units orders sales visits visitors cases customers "
        "votes seats trips rides revenue tons tonnes load hits events students");
    return alone.has(plainName(name)) || plainName(name) == "obs value" || words.hasAny(wordsOf(name)) ||
           amounts().hasAny(wordsOf(name));
}

bool namesRunningTotal(std::string_view name)
{
    static const Vocabulary words("cum cumul cumulative cumsum cumfreq cdf ecdf");
    return words.hasAny(wordsOf(name));
}

bool namesDate(std::string_view name)
{
    static const Vocabulary words("date day datum fecha yyyymmdd");
    return words.hasAny(wordsOf(name));
}

bool namesSpace(std::string_view name)
{
    static const Vocabulary words("x y z pos position coord coordinate easting northing east north row col "
                                  "column xcoord ycoord zcoord dim pc pca umap tsne");
    const QStringList parts = wordsOf(name);
    return parts.size() <= 2 && words.hasAny(parts) && weightLikeness(name) == 0;
}

bool namesLine(std::string_view name)
{
    static const Vocabulary words("t time hour day week month year age bin center centre mid midpoint level "
                                  "channel wavelength wavenumber mz m/z energy angle");
    return words.hasAny(wordsOf(name));
}

bool namesMeasurement(std::string_view name)
{
    static const Vocabulary words(
        "height length width depth elevation elev altitude alt ele temperature temp "
        "pressure speed bmi mpg timestamp date rank");
    return words.hasAny(wordsOf(name)) || namesLine(name) || namesSpace(name);
}

bool namesLabel(std::string_view name)
{
    static const Vocabulary words(
        "name label code zip zipcode postcode postal plz fips geoid sku phone class "
        "category cluster target species group type city town address note notes remark comment");
    return words.has(wordsOf(name).back());
}

bool namesRowIndex(std::string_view name)
{
    static const QRegularExpression pattern(
        R"(^(|unnamed \d+|index|idx|level 0|.* id|id|fid|gid|objectid|row|row ?names?|row number|no|nr|obs)$)");
    return name == "...1" || pattern.match(plainName(name)).hasMatch();
}

Geographic geographicOf(std::string_view name)
{
    static const Vocabulary latitude("lat lats latitude latitud latitudine breitengrad intptlat");
    static const Vocabulary longitude(
        "lon lons long lng longitude longitud longitudine längengrad intptlong");
    const QStringList words = wordsOf(name);
    return latitude.hasAny(words)    ? Geographic::Latitude
           : longitude.hasAny(words) ? Geographic::Longitude
                                     : Geographic::No;
}

std::optional<QString> edgesOf(std::string_view lower, std::string_view upper)
{
    static const QList<std::pair<QString, QString>> pairs{
        {"left", "right"}, {"lower", "upper"}, {"low", "high"},  {"lo", "hi"},
        {"min", "max"},    {"from", "to"},     {"start", "end"}, {"start", "stop"},
        {"begin", "end"},  {"von", "bis"},     {"lb", "ub"}};
    const QString first = plainName(lower);
    for (const auto& [low, high] : pairs) {
        const qsizetype at = first.lastIndexOf(low);
        if (at >= 0 && QString(first).replace(at, low.size(), high) == plainName(upper))
            return QString(first).remove(at, low.size()).simplified();
    }
    return std::nullopt;
}

bool isAutomaticName(std::string_view name, qsizetype position)
{
    const std::string number = std::to_string(position + 1);
    return name == std::to_string(position) || name == "V" + number || name == "Var" + number ||
           name == "Column" + number;
}

} // namespace otlab::io
