#pragma once

#include "cli/arguments.h"
#include "core/runs/run.h"
#include "core/storage/workspace.h"

/// What `sweep` and `study` share: many runs, one after another, and a folder of results.
namespace otlab::cli {

struct Series {
    static void addOptions(Arguments& arguments);

    /// Throws unless the folder takes files, none of which would replace an input.
    Series(const Arguments& arguments, const QStringList& inputs);

    /// A run that fails does not stop the rest. After Ctrl+C, those that did not begin are dropped.
    /// `ended` is called for each.
    void carryOut(std::vector<RunPtr>& runs, bool withOptima, const std::function<void(const Run&)>& ended);

    /// Writes summary.csv, histories/N.csv and workspace.otlab. Returns whether all of them were written.
    [[nodiscard]] bool write(const std::vector<RunPtr>& runs, const Workspace& workspace) const;
    /// Draws the convergence of a sweep, and its results against each setting that has numbers. Returns
    /// whether it could.
    [[nodiscard]] bool drawSweep(const Arguments& arguments, const std::vector<RunPtr>& runs) const;
    [[nodiscard]] QString figurePath(const QString& name) const { return folder + "/" + name + "." + format; }

    QString folder;
    QString format;
    io::Protection protection;
    bool interrupted = false;
    bool failed = false;
};

} // namespace otlab::cli
