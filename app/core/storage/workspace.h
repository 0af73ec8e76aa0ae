#pragma once

#include "core/storage/problems.h"

namespace otlab {

/// What one page keeps in a workspace.
class Part {
public:
    using Ptr = std::shared_ptr<const Part>;
    /// Null if the manifest has no such part.
    using Reader = Ptr (*)(const QJsonObject& manifest, const storage::ProblemReader& problems);

    virtual ~Part() = default;

    virtual void store(QJsonObject& manifest, storage::ProblemWriter& problems) const = 0;
    /// One part from several of this type.
    [[nodiscard]] virtual Ptr merge(const std::vector<Ptr>& parts) const = 0;
};

/// A State is a plain struct with store() and a static restore(). Of several, the first is kept, unless
/// it has a static merged() too.
template <class State>
class PartOf final : public Part {
public:
    explicit PartOf(State kept) : state(std::move(kept)) {}

    static Ptr read(const QJsonObject& manifest, const storage::ProblemReader& problems)
    {
        std::optional<State> found = State::restore(manifest, problems);
        return found ? std::make_shared<PartOf>(std::move(*found)) : nullptr;
    }

    void store(QJsonObject& manifest, storage::ProblemWriter& problems) const override
    {
        state.store(manifest, problems);
    }

    [[nodiscard]] Ptr merge(const std::vector<Ptr>& parts) const override
    {
        if constexpr (requires { &State::merged; }) {
            std::vector<State> states;
            states.reserve(parts.size());
            for (const Ptr& part : parts)
                states.push_back(static_cast<const PartOf&>(*part).state);
            return std::make_shared<PartOf>(State::merged(states));
        }
        return parts.front();
    }

    State state;
};

/// Everything that the user has loaded, set and run. A page that was never used has no part. It is a
/// snapshot, which any thread may read.
struct Workspace {
    template <class State>
    static Workspace of(State state, const QString& page = "transport")
    {
        Workspace workspace{page};
        workspace.put(std::move(state));
        return workspace;
    }

    template <class State>
    void put(State state)
    {
        parts.push_back(std::make_shared<PartOf<State>>(std::move(state)));
    }

    /// Null if there is none.
    template <class State>
    [[nodiscard]] const State* find() const
    {
        for (const Part::Ptr& part : parts) {
            if (const auto* found = dynamic_cast<const PartOf<State>*>(part.get()))
                return &found->state;
        }
        return nullptr;
    }

    /// An empty one if there is none.
    template <class State>
    [[nodiscard]] State get() const
    {
        const auto* found = find<State>();
        return found ? *found : State();
    }

    QString page = "transport"; ///< the one that is showing
    QString origin;             ///< in a copy of unsaved work, the file that the work belongs to
    std::vector<Part::Ptr> parts;
};

Workspace merged(const std::vector<Workspace>& workspaces);

} // namespace otlab
