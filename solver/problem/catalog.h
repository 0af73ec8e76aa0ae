#pragma once

#include "otlab/problem.h"
#include "problem/names.h"

namespace otlab {

/// An open set of things, each with an `info`. A value of the enumeration is a place in the list.
template <class Entry, class Enum>
class Catalog {
public:
    using Info = decltype(Entry::info);

    Catalog(const char* what, std::vector<Entry> entries) : what_(what), entries_(std::move(entries))
    {
        for (const Entry& entry : entries_)
            infos_.push_back(entry.info);
    }

    [[nodiscard]] const std::vector<Info>& infos() const { return infos_; }

    const Entry& operator[](Enum value) const
    {
        const auto place = static_cast<std::size_t>(value);
        if (place >= entries_.size())
            throw UsageError("there is no " + what_ + " number " + std::to_string(place));
        return entries_[place];
    }

    [[nodiscard]] std::optional<Enum> find(std::string_view id) const
    {
        for (std::size_t place = 0; place < infos_.size(); ++place) {
            if (infos_[place].id == id)
                return static_cast<Enum>(place);
        }
        return std::nullopt;
    }

private:
    std::string what_;
    std::vector<Entry> entries_;
    std::vector<Info> infos_;
};

} // namespace otlab
