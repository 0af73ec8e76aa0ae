#pragma once

namespace otlab {

/// The bytes that this process can hope for: the machine's memory, within the process's limits.
double usableMemory();

} // namespace otlab
