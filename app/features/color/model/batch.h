#pragma once

#include "features/color/model/grading.h"

namespace otlab {

/// Photos to be given the colors of some references, or a look that is already known, and written out.
struct Batch {
    struct Item {
        QString input;
        QString output;
    };

    struct Outcome {
        Item item;
        QString error;               ///< empty if it was written
        std::vector<Summary> solves; ///< none for a known look
        QStringList notes;
    };

    /// Each photo's output in `folder`, under its own name. `suffix` may change the format.
    /// Throws InputError when two would share a name.
    static std::vector<Item> intoFolder(const QStringList& photos, const QString& folder,
                                        const QString& suffix = {});

    /// Throws InputError for an output that would replace an input or cannot be written.
    void check() const;

    [[nodiscard]] io::Protection protectInputs() const;

    /// Carries on past a bad photo, and reports each one as it is done. A bad reference throws.
    void process(const std::function<void(const Outcome&)>& report, const std::stop_token& stop) const;

    std::vector<Item> items;
    std::vector<std::function<Photo()>> references;
    Grade known;             ///< if it is set, nothing is matched
    QStringList otherInputs; ///< files that must not be overwritten either
    QString maskPath;
    Recipe recipe;
    bool fitOnce = false; ///< one mapping, fitted to all the photos, so that frames do not flicker
    QString cubePath;     ///< for the mapping, where there is just one
};

} // namespace otlab
