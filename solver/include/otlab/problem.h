#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace otlab {

using Index = std::int64_t;

/// A number, or the name of a choice. A number may also be given as text.
using Value = std::variant<double, std::string>;
using Parameters = std::map<std::string, Value, std::less<>>;

/// The data cannot be solved as given. The message names the input and the cause.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An unknown method or parameter, or a value out of range. The message says what is allowed.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Masses at positions.
struct Measure {
    enum class Layout : std::uint8_t { Histogram, Points, Grid };

    /// Weights on a line, at 0, 1, 2, ... unless positions are given.
    static Measure histogram(std::vector<double> weights, std::vector<double> positions = {});
    /// Points of `dimension` coordinates each, of equal weight unless weights are given.
    static Measure points(std::vector<double> positions, Index dimension, std::vector<double> weights = {});
    /// Masses at (row, column), one unit apart, listed row by row.
    static Measure grid(std::vector<double> weights, Index rows, Index cols);

    [[nodiscard]] Index size() const { return std::ssize(weights); }
    [[nodiscard]] double total() const;
    [[nodiscard]] const double* position(Index i) const { return &positions[i * dimension]; }

    Layout layout = Layout::Histogram;
    std::vector<double> weights;
    std::vector<double> positions; ///< size() x dimension, point by point
    Index dimension = 1;
    Index gridRows = 0;
    Index gridCols = 0;
    std::string name;                ///< what messages call it
    std::vector<std::string> labels; ///< one per point, or none
    std::vector<std::string> axes;   ///< a name per coordinate, or none
};

/// Problem::set gives most of them a "power", and those along axes a "period".
enum class Metric : std::uint8_t {
    SquaredEuclidean,
    Euclidean,
    Cityblock,
    GreatCircle, ///< kilometers on the Earth, from latitude and longitude in degrees
    Cosine,
};

/// Explicit costs, a row per source. Entries may be negative; +infinity forbids a pair.
struct CostMatrix {
    Index rows = 0;
    Index cols = 0;
    std::vector<double> values;
    std::string name;
    /// One per row and per column, or none. The solver goes by position alone.
    std::vector<std::string> rowLabels;
    std::vector<std::string> colLabels;
};

enum class Kind : std::uint8_t {
    Plain,      ///< min <C,X> with X1 = a and X'1 = b, each side scaled to mass 1
    Quadratic,  ///< the same, plus nu/2 |X|^2
    Unbalanced, ///< min <C,X> + l1 KL(X1|a) + l2 KL(X'1|b), with the masses as given
    Partial,    ///< min <C,X> with X1 <= a and X'1 <= b, moving as much as "moved" says
};

struct Problem {
    Measure source;
    Measure target;
    Metric metric = Metric::SquaredEuclidean;
    std::shared_ptr<const CostMatrix> costs; ///< replaces the metric when set
    Kind kind = Kind::Plain;
    double nu = 1;
    double sourcePenalty = 1; ///< l1; infinity holds that side exactly
    double targetPenalty = 1; ///< l2
    /// Whether nu, the penalties and the methods' weights are in the cost's own units. Otherwise
    /// they are multiples of the scale, the largest finite |cost|.
    bool absolute = false;
    Parameters parameters; ///< of the metric and the kind, other than the three above

    /// Sets a parameter of the metric or the kind by its name, wherever it is kept. Throws UsageError.
    void set(std::string_view name, const Value& value);
    /// Every parameter that the metric and the kind have a value for, checked. Throws UsageError.
    [[nodiscard]] Parameters settings() const;

    [[nodiscard]] double cost(Index from, Index to) const;
};

/// These throw InputError or UsageError for the first fault that they find.
void validate(const Measure& measure);
void validate(const Problem& problem);

std::string_view name(Measure::Layout layout);
std::string_view name(Metric metric);
std::string_view name(Kind kind);
std::optional<Measure::Layout> layoutNamed(std::string_view text);
std::optional<Metric> metricNamed(std::string_view text);
std::optional<Kind> kindNamed(std::string_view text);

} // namespace otlab
