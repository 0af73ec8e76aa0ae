#include "problem/control_groups.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

namespace otlab {

namespace {

bool listsMemory(const std::string& controllers)
{
    return ("," + controllers + ",").find(",memory,") != std::string::npos;
}

/// From lines such as "4:memory:/a/b". Version 2 names no controller.
std::string groupOf(const std::string& root, bool version2)
{
    std::ifstream file(root + "/proc/self/cgroup");
    for (std::string id, controllers, group;
         std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, group);) {
        if (version2 ? controllers.empty() : listsMemory(controllers))
            return group;
    }
    return {};
}

double limitIn(const std::string& path)
{
    std::uint64_t bytes = 0;
    return std::ifstream(path) >> bytes ? double(bytes) : HUGE_VAL; // "max" is no number
}

/// A container mounts only its own part of the hierarchy, from `top` down.
double leastAlong(const std::string& mount, const std::string& top, std::string group, const char* file)
{
    if (top != "/")
        group = (group + "/").starts_with(top + "/") ? group.substr(top.size()) : "";
    double least = limitIn(mount + file);
    for (; group.starts_with('/'); group.erase(group.rfind('/')))
        least = std::min(least, limitIn(std::string(mount).append(group).append(file)));
    return least;
}

} // namespace

double controlGroupMemory(const std::string& root)
{
    double least = HUGE_VAL;
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        // ID PARENT DEVICE TOP MOUNT ... - TYPE SOURCE OPTIONS
        std::istringstream stream(line);
        const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
        if (words.size() < 10)
            continue;
        const std::string& type = words[words.size() - 3];
        const bool version2 = type == "cgroup2";
        if (version2 || (type == "cgroup" && listsMemory(words.back())))
            least = std::min(least, leastAlong(root + words[4], words[3], groupOf(root, version2),
                                               version2 ? "/memory.max" : "/memory.limit_in_bytes"));
    }
    return least;
}

} // namespace otlab
