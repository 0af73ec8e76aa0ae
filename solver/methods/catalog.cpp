#include "methods/catalog.h"

#include "methods/factories.h"
#include "methods/parameter_builders.h"
#include "problem/names.h"

#include <algorithm>
#include <cmath>

namespace otlab {

namespace {

using namespace parameter;
using enum Kind;
using List = std::vector<ParameterInfo>;
using Entries = std::vector<CatalogEntry>;

constexpr auto xie = "Xie et al., the IPOT paper";
constexpr auto yangToh = "Yang and Toh, Bregman proximal point algorithm revisited";
constexpr auto maXiaoZhao = "Ma, Xiao and Zhao, Bregman Douglas-Rachford splitting method";
constexpr auto solodovSvaiter = "Solodov and Svaiter, as run by Yang and Toh";
constexpr auto gradientPaper = "The paper on inexact Bregman proximal gradient methods";
constexpr auto chen =
    "Chen, Wang, Liu and Cui, An inexact Bregman proximal point method and its acceleration version for unbalanced optimal transport";

template <int Count>
int holds(const Parameters& /*any*/)
{
    return Count;
}

int splittingHolds(const Parameters& parameters)
{
    return toText(parameters.at("kernel")) == "entropy" ? 0 : 8;
}

template <class T>
std::vector<T> operator+(std::vector<T> first, const std::vector<T>& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

ParameterInfo sigma(double fallback)
{
    return real("sigma", "σ", fallback, 0, 1, "The error allowed in a step, relative to its length.");
}

List tolerances(double upsilon)
{
    return {
        real("upsilon", "Υ", upsilon, 0, HUGE_VAL, "Step k is solved to within upsilon/(k+1)^p."),
        real(
            "p", "", 2.1, 0, 100,
            "How fast that tolerance falls. Convergence needs p above 1, and the rates above 2 (3 for V-iPPA).")};
}

List schedules()
{
    return {choice("schedule", {"constant", "harmonic", "geometric"}, "gamma, gamma/(1+k) or gamma rho^k."),
            real("rho", "ρ", 0.9, 0, 1, "The ratio of the geometric schedule.")};
}

Entries baselines()
{
    return {
        {{"exact",
          "Exact",
          "Baselines",
          "The optimum to rounding error, and usually the quickest way to it.",
          "A coarse-to-fine network simplex, with a Newton or a forest finish",
          {Plain, Quadratic, Unbalanced}},
         makeExact,
         holds<0>},
        {{"sinkhorn",
          "Sinkhorn",
          "Baselines",
          "Scales rows and columns in turn. It settles on a blurred plan, not on the optimum.",
          "Cuturi's entropic transport",
          {Plain},
          {epsilon()},
          {},
          true},
         makeSinkhorn,
         holds<0>},
        {{"scaling",
          "Scaling",
          "Baselines",
          "Sinkhorn for unbalanced problems. It settles on a blurred plan, not on the optimum.",
          "Chizat et al.",
          {Unbalanced},
          {epsilon()},
          {},
          true},
         makeSinkhorn,
         holds<0>},
        {{"mm",
          "MM",
          "Baselines",
          "Multiplicative updates with nothing to tune. It converges, slowly when the penalties are large.",
          "Chapel et al.",
          {Unbalanced}},
         makeMajorization,
         holds<0>}};
}

Entries entropicProximal()
{
    const auto* family = "Entropic proximal";
    const List inexact =
        List{stepWeight("gamma", "γ", 0.1)} + tolerances(1) +
        List{choice("test", {"bregman", "marginal"},
                    "What the tolerance bounds: the divergence from the rounded plan, or the rows' miss.")} +
        schedules();
    const List unbalanced =
        List{stepWeight("beta", "β", 0.1),
             integer("inner", 1, 0, "Scaling updates in each step; 0 solves each to the tolerance.")} +
        tolerances(1);
    return {{{"ipot",
              "IPOT",
              family,
              "Sinkhorn updates around the last plan, so that the blur fades toward the optimum.",
              xie,
              {Plain},
              {stepWeight("beta", "β", 0.1), integer("inner", 1, 1, "Sinkhorn updates in each step.")}},
             makeIpot,
             holds<0>},
            {{"ieppa",
              "iEPPA",
              family,
              "IPOT with each step solved to a falling tolerance, which proves that it converges.",
              yangToh,
              {Plain},
              inexact},
             makeIeppa,
             holds<0>},
            {{"v-ieppa",
              "V-iEPPA",
              family,
              "iEPPA with inertia: far fewer steps, each on a full matrix.",
              yangToh,
              {Plain},
              inexact},
             makeInertialIeppa,
             holds<5>},
            {{"bhpe",
              "BHPE",
              family,
              "Each step is solved relative to its own length, so there are no tolerances to choose.",
              solodovSvaiter,
              {Plain},
              {stepWeight("gamma", "γ", 0.1), sigma(0.99)}},
             makeBhpe,
             holds<0>},
            {{"ibpuot",
              "IBPUOT",
              family,
              "Scaling updates around the last plan, so that the blur fades toward the optimum.",
              chen,
              {Unbalanced},
              unbalanced},
             makeIpot,
             holds<0>},
            {{"aibpuot",
              "AIBPUOT",
              family,
              "IBPUOT with inertia: fewer steps, each on a full matrix.",
              chen,
              {Unbalanced},
              unbalanced + List{real("t", "", 1, 0, 10,
                                     "The triangle scaling exponent, less 1. Smaller has less inertia.")}},
             makeAibpuot,
             holds<5>}};
}

Entries euclideanProximal()
{
    const auto* family = "Euclidean proximal";
    const List absolute = List{stepWeight("gamma", "γ", 1)} + tolerances(1e-3) + schedules();
    const List relative{stepWeight("gamma", "γ", 1), sigma(0.9)};
    return {{{"ippa",
              "iPPA",
              family,
              "Projections by Newton's method: few steps, sparse plans and high accuracy.",
              yangToh,
              {Plain},
              absolute},
             makeIppa,
             holds<2>},
            {{"v-ippa",
              "V-iPPA",
              family,
              "iPPA with inertia, which needs fewer steps still.",
              yangToh,
              {Plain},
              absolute},
             makeInertialIppa,
             holds<3>},
            {{"hpe",
              "HPE",
              family,
              "iPPA with each step solved relative to its own length.",
              solodovSvaiter,
              {Plain},
              relative},
             makeHpe,
             holds<3>},
            {{"ahpe",
              "AHPE",
              family,
              "HPE with acceleration, which usually needs the fewest steps.",
              "Monteiro and Svaiter, as run by Yang and Toh",
              {Plain},
              relative},
             makeAhpe,
             holds<4>}};
}

Entries splittings()
{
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
              {Plain},
              shared,
              {"ademm"}},
             makeBdrs,
             splittingHolds},
            {{"bprs",
              "BPRS",
              "Splitting",
              "Peaceman-Rachford. It has no guarantee here, and often hovers or diverges.",
              maXiaoZhao,
              {Plain},
              shared},
             makeBprs,
             splittingHolds},
            {{"bdbm",
              "BDBM",
              "Splitting",
              "Two projections in turn. With a constant eta it settles at a biased point.",
              maXiaoZhao,
              {Plain},
              shared,
              {},
              true},
             makeBdbm,
             splittingHolds}};
}

Entries proximalGradient()
{
    const auto* family = "Proximal gradient";
    const List shared =
        List{weight("lambda", "λ", std::nullopt, "The weight of the proximal term. The default is 2 nu."),
             choice("criterion", {"absolute", "relative"},
                    "Whether a step is solved to the tolerance, or by sigma.")} +
        tolerances(1) + List{sigma(0.99)};
    return {{{"ibpgm",
              "iBPGM",
              family,
              "Entropic steps on the linearized objective, whose error falls like 1/k.",
              gradientPaper,
              {Quadratic},
              shared},
             makeIbpgm,
             holds<6>},
            {{"v-ibpgm",
              "V-iBPGM",
              family,
              "iBPGM with inertia. The objective's error falls like 1/k².",
              gradientPaper,
              {Quadratic},
              shared + List{real("alpha", "α", 5, 1, HUGE_VAL,
                                 "The inertia is (alpha - 1)/(k + alpha - 1). The proofs need 3 or more.")}},
             makeInertialIbpgm,
             holds<7>}};
}

const std::vector<CatalogEntry>& catalog()
{
    static const std::vector<CatalogEntry> entries =
        baselines() + entropicProximal() + euclideanProximal() + splittings() + proximalGradient();
    return entries;
}

} // namespace

const MethodInfo& methodAmong(const std::vector<MethodInfo>& known, std::string_view id)
{
    std::vector<std::string> ids;
    for (const MethodInfo& info : known) {
        if (id.empty() || info.id == id || std::ranges::count(info.aliases, id) > 0)
            return info;
        ids.push_back(info.id);
    }
    throw UsageError("there is no method '" + std::string(id) + "'; the methods are " + joined(ids));
}

const CatalogEntry& catalogEntry(std::string_view id)
{
    return catalog()[&method(id) - methods().data()];
}

const std::vector<MethodInfo>& methods()
{
    static const std::vector<MethodInfo> infos = [] {
        std::vector<MethodInfo> all;
        for (const CatalogEntry& entry : catalog())
            all.push_back(entry.info);
        return all;
    }();
    return infos;
}

const MethodInfo& method(std::string_view id)
{
    return methodAmong(methods(), id);
}

} // namespace otlab
