#include "core/inputs/name_lookup.h"

#include "io/files.h"
#include "io/tables/column_names.h"

#include <QHash>

namespace otlab {

namespace {

constexpr Index absent = -1;
constexpr Index repeated = -2;

enum class Strictness : std::uint8_t { AsWritten, AnyCase, LettersAndDigits };

/// A `part` from 0 takes that one of those that commas separate.
QStringList keysOf(const NameLookup::Names& names, Strictness strictness, int part)
{
    QStringList keys;
    for (const std::string& name : names) {
        QString key = io::text(name).normalized(QString::NormalizationForm_C);
        key = (part < 0 ? key : key.section(", ", part, part)).simplified();
        if (strictness != Strictness::AsWritten)
            key = key.toCaseFolded();
        if (strictness == Strictness::LettersAndDigits) // R writes New.York in a header
            key.removeIf([](QChar character) { return !character.isLetterOrNumber(); });
        keys << key;
    }
    return keys;
}

QHash<QString, Index> placesByKey(const QStringList& keys)
{
    QHash<QString, Index> places;
    for (Index k = 0; k < keys.size(); ++k)
        places.insert(keys[k], places.contains(keys[k]) ? repeated : k);
    return places;
}

std::vector<Index> placesOf(const QStringList& wanted, const QStringList& offered)
{
    const auto own = placesByKey(wanted);
    const auto theirs = placesByKey(offered);
    std::vector<Index> places;
    for (const QString& key : wanted) {
        const Index place = key.isEmpty() ? absent : theirs.value(key, absent);
        places.push_back(place != absent && own[key] == repeated ? repeated : place);
    }
    return places;
}

Index countFound(const std::vector<Index>& places)
{
    return std::ranges::count_if(places, [](Index place) { return place >= 0; });
}

} // namespace

NameLookup::NameLookup(const Names& wanted, const Names& offered)
{
    if (wanted.empty() || offered.empty())
        return;
    const auto isJoined = [](const Names& names) { return names.front().find(", ") != std::string::npos; };
    const bool hasParts = isJoined(wanted) || isJoined(offered);
    for (int part = -1; part < (hasParts ? 3 : 0); ++part) {
        using enum Strictness;
        for (const Strictness strictness : {AsWritten, AnyCase, LettersAndDigits}) {
            const QStringList ours = keysOf(wanted, strictness, isJoined(wanted) ? part : -1);
            const QStringList theirs = keysOf(offered, strictness, isJoined(offered) ? part : -1);
            if (auto places = placesOf(ours, theirs);
                places_.empty() || countFound(places) > countFound(places_))
                places_ = std::move(places);
            inOrder_ = ours == theirs && !ours.contains(QString());
            if (complete())
                return;
        }
    }
}

bool NameLookup::contradictsOrder() const
{
    for (Index k = 0; k < std::ssize(places_); ++k) {
        if (places_[k] >= 0 && places_[k] != k)
            return true;
    }
    return false;
}

NameLookup::Names axisKeys(NameLookup::Names axes)
{
    using enum io::Geographic;
    if (std::ranges::count(axes, Latitude, io::geographicOf) != 1 ||
        std::ranges::count(axes, Longitude, io::geographicOf) != 1)
        return axes;
    for (std::string& axis : axes) {
        if (const io::Geographic kind = io::geographicOf(axis); kind != No)
            axis = kind == Latitude ? "latitude" : "longitude";
    }
    return axes;
}

std::optional<NameLookup::Fault> NameLookup::firstFault() const
{
    const auto fault = std::ranges::find_if(places_, [](Index place) { return place < 0; });
    return fault == places_.end() ? std::nullopt
                                  : std::optional(Fault{fault - places_.begin(), *fault == repeated});
}

} // namespace otlab
