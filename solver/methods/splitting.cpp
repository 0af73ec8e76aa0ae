#include "methods/catalog.h"
#include "methods/splitting/mirror_spaces.h"

namespace otlab {

namespace {

enum class Scheme : std::uint8_t { DouglasRachford, PeacemanRachford, DoubleBackward };

/// Bregman splitting between the rows' constraint, with the cost, and the columns' constraint.
template <class Space>
class Splitting final : public Method {
public:
    Splitting(Space space, Scheme scheme, double eta, bool growing)
        : space_(std::move(space)), scheme_(scheme), firstEta_(eta), growing_(growing), z_(space_.start())
    {
    }

    void step(Index k, Meter& meter) override
    {
        if (k == 0)
            x_ = space_.cols(z_, colShifts_, meter);
        eta_ = growing_ ? firstEta_ * std::sqrt(double(k + 1)) : firstEta_;

        if (scheme_ == Scheme::DoubleBackward) {
            z_ = space_.rows(x_, eta_, rowShifts_, meter);
        } else {
            const Point y = space_.rows(2.0 * x_ - z_, eta_, rowShifts_, meter);
            z_ = z_ + (scheme_ == Scheme::PeacemanRachford ? 2.0 : 1.0) * (y - x_);
        }
        Point next = space_.cols(z_, colShifts_, meter);
        if (scheme_ == Scheme::DoubleBackward && !growing_ && k % 16 == 15)
            movement_ = space_.movement(x_, next);
        x_ = std::move(next);
        meter.countInner();
    }

    [[nodiscard]] Iterate iterate() const override
    {
        return {space_.planOf(x_), eta_ * rowShifts_, eta_ * colShifts_};
    }

    [[nodiscard]] double movement() const override { return movement_; }

private:
    using Point = Space::Point;

    Space space_;
    Scheme scheme_;
    double firstEta_;
    bool growing_;
    double eta_ = 0;
    double movement_ = HUGE_VAL;
    Point z_;
    Point x_;
    Vector rowShifts_;
    Vector colShifts_;
};

std::unique_ptr<Method> makeSplitting(const Instance& instance, const Settings& settings, Scheme scheme)
{
    const std::string& kernel = settings.choice("kernel");
    const auto make = [&]<class Space>(Space space, double usualEta) -> std::unique_ptr<Method> {
        return std::make_unique<Splitting<Space>>(std::move(space), scheme,
                                                  settings.weight("eta", usualEta * instance.scale),
                                                  settings.choice("schedule") == "sqrt");
    };
    using enum MatrixSpace::Kernel;
    if (kernel == "entropy")
        return make(EntropySpace(instance), 0.1);
    if (kernel == "euclidean")
        return make(MatrixSpace(instance, Euclidean), 0.003 * instance.cost->entries());
    if (kernel == "weighted")
        return make(MatrixSpace(instance, Weighted), 0.01);
    return make(MatrixSpace(instance, Burg), 0.1 / instance.cost->entries());
}

std::unique_ptr<Method> makeBdrs(const Instance& instance, const Settings& settings)
{
    return makeSplitting(instance, settings, Scheme::DouglasRachford);
}

std::unique_ptr<Method> makeBprs(const Instance& instance, const Settings& settings)
{
    return makeSplitting(instance, settings, Scheme::PeacemanRachford);
}

std::unique_ptr<Method> makeBdbm(const Instance& instance, const Settings& settings)
{
    return makeSplitting(instance, settings, Scheme::DoubleBackward);
}

} // namespace

std::vector<CatalogEntry> splittingMethods()
{
    using namespace parameter;
    using enum Kind;
    const auto* maXiaoZhao = "Ma, Xiao and Zhao, Bregman Douglas-Rachford splitting method";
    const auto matrices = [](const Parameters& values) {
        return toText(values.at("kernel")) == "entropy" ? 0 : 8;
    };
    const List shared{
        weight(
            "eta", "η", std::nullopt,
            "The weight of the Bregman term. By kernel, the default is 0.1, 0.003 m n, 0.01 or 0.1/(m n) of the scale."),
        choice("kernel", {"entropy", "euclidean", "weighted", "burg"},
               "The Bregman distance. Euclidean is classical ADMM, and Burg is slow."),
        choice("schedule", {"constant", "sqrt"}, "eta, or eta sqrt(k+1).")};
    return {{{"bdrs",
              "BDRS",
              "Splitting",
              "Douglas-Rachford, or ADMM on the dual. With the entropy kernel its iterates are IPOT's.",
              maXiaoZhao,
              {Plain, Partial},
              shared,
              {"ademm"}},
             makeBdrs,
             matrices},
            {{"bprs",
              "BPRS",
              "Splitting",
              "Peaceman-Rachford. It has no guarantee here, and often hovers or diverges.",
              maXiaoZhao,
              {Plain, Partial},
              shared},
             makeBprs,
             matrices},
            {{"bdbm",
              "BDBM",
              "Splitting",
              "Two projections in turn. With a constant eta it settles at a biased point.",
              maXiaoZhao,
              {Plain, Partial},
              shared,
              {},
              true},
             makeBdbm,
             matrices}};
}

} // namespace otlab
