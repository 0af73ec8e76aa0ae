#pragma once

#include "otlab/problem.h"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <span>

/// The compiled half of the Python package, which otlab/_core.pyi describes. Arrays cross as plain buffers,
/// so that one build serves every version of NumPy.
namespace otlab::python {

namespace py = pybind11;

void bindInputs(py::module_& module);
void bindSolvers(py::module_& module);

/// The items of a contiguous array of T, for as long as it lives.
template <class T>
std::span<T> itemsOf(const py::buffer& array)
{
    const py::buffer_info info = array.request(!std::is_const_v<T>);
    if (info.itemsize != sizeof(T) || PyBuffer_IsContiguous(info.view(), 'C') == 0)
        throw py::type_error("the array is not contiguous, or is of another type");
    return {static_cast<T*>(info.ptr), static_cast<std::size_t>(info.size)};
}

} // namespace otlab::python
