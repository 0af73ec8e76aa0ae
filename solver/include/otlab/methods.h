#pragma once

#include "otlab/problem.h"

#include <functional>
#include <limits>

namespace otlab {

struct ParameterInfo {
    enum class Type : std::uint8_t {
        Weight, ///< positive and in the cost's units: see Problem::absolute
        Real,
        Integer,
        Choice,
        Text, ///< in a form of its own, which `accepts` knows
    };

    std::string name;
    std::string symbol;
    std::string help;
    Type type = Type::Real;
    std::optional<Value> defaultValue; ///< empty where it depends on the problem; `help` says how
    double minimum = 0;                ///< excluded, except for integers
    double maximum = std::numeric_limits<double>::infinity(); ///< excluded
    std::vector<std::string> choices;
    std::string title;                             ///< for a form, if the name will not do
    std::string form;                              ///< of a text, in words
    std::function<bool(std::string_view)> accepts; ///< a text, or a number beyond the range
    std::string whenEmpty = "automatic"; ///< what it means to give no value, where there is no default

    /// The allowed values in words, such as "a number above 0".
    [[nodiscard]] std::string allowed() const;
    /// The value in this parameter's type. Throws UsageError when it is not allowed.
    [[nodiscard]] Value checked(const Value& value) const;
};

struct MethodInfo {
    std::string id;
    std::string title;
    std::string family;
    std::string description;
    std::string source;
    std::vector<Kind> kinds;
    std::vector<ParameterInfo> parameters;
    std::vector<std::string> aliases;
    bool biased = false; ///< its fixed point is not the optimum, by design

    [[nodiscard]] bool solves(Kind kind) const;
    /// Throws UsageError, naming the parameters that there are.
    [[nodiscard]] const ParameterInfo& parameter(std::string_view name) const;
    /// The given values, checked, and the defaults of the others.
    [[nodiscard]] Parameters completed(const Parameters& given) const;
};

/// Every transport method, grouped by family.
const std::vector<MethodInfo>& methods();
/// Looks a method up by id or alias. Throws UsageError, naming the methods that there are.
const MethodInfo& method(std::string_view id);

/// A way to price the move between two positions.
struct CostInfo {
    std::string id;
    std::string title;
    std::string description;
    std::vector<ParameterInfo> parameters;
};

/// A kind of problem: what is minimized, and which plans are allowed.
struct KindInfo {
    std::string id;
    std::string title;
    std::string description;
    std::vector<ParameterInfo> parameters;
    std::string jointName;    ///< sets all the parameters at once, in a sweep
    bool keepsMasses = false; ///< otherwise each side is scaled to a total of 1
    bool hasKkt = false;      ///< whether a run can stop at a KKT residual
};

/// A Metric is a place in the first list, and a Kind in the second.
const std::vector<CostInfo>& groundCosts();
const std::vector<KindInfo>& problemKinds();
/// These throw UsageError for a value that is in no list.
const CostInfo& describe(Metric metric);
const KindInfo& describe(Kind kind);

/// The shortest text that reads back as the same value, whatever the locale.
std::string toText(const Value& value);

} // namespace otlab
