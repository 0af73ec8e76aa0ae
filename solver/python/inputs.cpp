#include "bindings.h"
#include "otlab/barycenter.h"

namespace otlab::python {

using namespace py::literals;

namespace {

std::vector<double> copyOf(const py::buffer& array)
{
    const auto items = itemsOf<const double>(array);
    return {items.begin(), items.end()};
}

py::dict described(const ParameterInfo& info)
{
    return py::dict("name"_a = info.name, "default"_a = info.defaultValue, "allowed"_a = info.allowed(),
                    "help"_a = info.help);
}

template <class Info>
py::dict catalogOf(const std::vector<Info>& infos)
{
    py::dict catalog;
    for (const Info& info : infos) {
        py::list parameters;
        for (const ParameterInfo& parameter : info.parameters)
            parameters.append(described(parameter));
        py::dict entry("title"_a = info.title, "description"_a = info.description,
                       "parameters"_a = parameters);
        if constexpr (std::is_same_v<Info, MethodInfo>) {
            py::list kinds;
            for (const Kind kind : info.kinds)
                kinds.append(name(kind));
            entry["kinds"] = kinds;
        }
        if constexpr (std::is_same_v<Info, KindInfo>)
            entry["keeps_masses"] = info.keepsMasses;
        catalog[py::str(info.id)] = entry;
    }
    return catalog;
}

void bindMeasure(py::module_& module)
{
    py::class_<Measure>(module, "Measure")
        .def_static("histogram",
                    [](const py::buffer& weights) { return Measure::histogram(copyOf(weights)); })
        .def_static("points",
                    [](const py::buffer& positions, Index dimension, const py::buffer& weights) {
                        return Measure::points(copyOf(positions), dimension, copyOf(weights));
                    })
        .def_static("grid", [](const py::buffer& weights, Index rows,
                               Index cols) { return Measure::grid(copyOf(weights), rows, cols); })
        .def_readwrite("name", &Measure::name)
        .def_readwrite("axes", &Measure::axes)
        .def("total", &Measure::total)
        .def("validate", [](const Measure& measure) { validate(measure); });
}

void bindFormulation(py::module_& module)
{
    py::class_<Problem>(module, "Formulation")
        .def(py::init([](const std::string& metric, const std::string& kind, bool absolute) {
            return Problem{.metric = metricNamed(metric).value_or(Metric::SquaredEuclidean),
                           .kind = kindNamed(kind).value_or(Kind::Plain),
                           .absolute = absolute};
        }))
        .def("set", &Problem::set)
        .def("use_costs", [](Problem& problem, const py::buffer& costs, Index rows, Index cols) {
            problem.costs = std::make_shared<CostMatrix>(CostMatrix{rows, cols, copyOf(costs)});
        });
}

} // namespace

void bindInputs(py::module_& module)
{
    module.attr("COSTS") = catalogOf(groundCosts());
    module.attr("KINDS") = catalogOf(problemKinds());
    module.attr("METHODS") = catalogOf(methods());
    module.attr("BARYCENTER_METHODS") = catalogOf(barycenterMethods());
    bindMeasure(module);
    bindFormulation(module);
    py::class_<Options>(module, "Options")
        .def(py::init([](std::string method, Parameters parameters, double tolerance,
                         std::optional<double> kkt, std::optional<Index> maxIterations,
                         std::optional<Index> maxInner, std::optional<double> seconds, int threads) {
            return Options{
                std::move(method),
                std::move(parameters),
                {tolerance, kkt, maxIterations.value_or(StopRules().maxIterations), maxInner, seconds},
                threads};
        }));
}

} // namespace otlab::python

PYBIND11_MODULE(_core, module)
{
    module.attr("VERSION") = OTLAB_VERSION;
    pybind11::register_local_exception_translator([](std::exception_ptr failure) {
        try {
            std::rethrow_exception(std::move(failure));
        } catch (const otlab::InputError& error) {
            PyErr_SetString(PyExc_ValueError, error.what());
        } catch (const otlab::UsageError& error) {
            PyErr_SetString(PyExc_ValueError, error.what());
        }
    });
    otlab::python::bindInputs(module);
    otlab::python::bindSolvers(module);
}
