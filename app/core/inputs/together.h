#pragma once

#include "core/inputs/inputs.h"

/// Inputs that are compared are read in each other's light.
namespace otlab {

/// A file, and how the user wants it read.
struct InputFile {
    QString path;
    io::Reading reading;
};

struct Loading {
    bool hasCosts = false;
    bool sharesBins = false; ///< samples stay samples, to be binned together
    /// If it is set, it hears of each file that cannot be read, whose input is then null.
    std::function<void(std::size_t file, const InputError& error)> onFault;
    std::stop_token stop;
    Index mostPixels = 0; ///< as for InputSource::measureTable
};

/// Throws as loadInput does.
std::vector<InputPtr> loadTogether(const std::vector<InputFile>& files, const Loading& loading = {});

/// The same for inputs that were loaded one by one. One that reads as before is returned itself, and
/// so is a null one. Throws InputError.
std::vector<InputPtr> readTogether(std::vector<InputPtr> inputs, bool hasCosts = false);

/// What these inputs tell about a table that is to join them.
io::Company companyOf(const std::vector<InputPtr>& inputs, bool hasCosts = false);

/// The measure, with its coordinates in the order of those of `like` if they have the same names.
Measure onAxesOf(const Input& input, const Input& like);

/// The measures on one list of positions, if they only list theirs in other orders, or are bins that
/// share their labels. Otherwise they are returned as they are.
std::vector<Measure> onSharedPositions(const std::vector<InputPtr>& inputs);

} // namespace otlab
