#pragma once

#include <string>

namespace otlab {

/// The least memory limit, in bytes, of the control groups that hold this process and of those above
/// them; infinite if there is none. `root` is where /proc and the mounts are looked for.
double controlGroupMemory(const std::string& root = {});

} // namespace otlab
