#pragma once

namespace otlab {

/// The bytes that this process can hope for: the machine's memory, within its own and its container's limits.
double usableMemory();

} // namespace otlab
