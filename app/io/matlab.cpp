#include "io/matlab.h"

#include "io/arrays.h"
#include "io/files.h"

#include <QFile>
#include <QTemporaryDir>
#include <algorithm>
#include <matio.h>
#include <mutex>
#include <numeric>

namespace otlab::io {

namespace {

using File = std::unique_ptr<mat_t, decltype(&Mat_Close)>;
using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// HDF5, under matio, takes one thread at a time.
std::unique_lock<std::mutex> lockMatio()
{
    static std::mutex mutex;
    std::unique_lock lock(mutex);
    Mat_LogInitFunc("otlab", [](int /*level*/, char* /*message*/) {}); // we report faults ourselves
    return lock;
}

File opened(const QString& file)
{
    requireReadable(file);
    File mat(Mat_Open(QFile::encodeName(file).constData(), MAT_ACC_RDONLY), Mat_Close);
    if (!mat)
        fail(file, "it is damaged, or not a MATLAB file");
    return mat;
}

QStringList arraysIn(mat_t* mat)
{
    QStringList names;
    while (const Variable variable{Mat_VarReadNextInfo(mat), Mat_VarFree}) {
        if (variable->name && variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64 &&
            !variable->isComplex)
            names << QString::fromUtf8(variable->name);
    }
    return names;
}

template <class Number>
double valueAt(const void* data, Index k)
{
    return static_cast<double>(static_cast<const Number*>(data)[k]);
}

auto readerFor(matio_types type)
{
    static const QHash<int, double (*)(const void*, Index)> readers{
        {MAT_T_DOUBLE, valueAt<double>}, {MAT_T_SINGLE, valueAt<float>},   {MAT_T_INT8, valueAt<qint8>},
        {MAT_T_UINT8, valueAt<quint8>},  {MAT_T_INT16, valueAt<qint16>},   {MAT_T_UINT16, valueAt<quint16>},
        {MAT_T_INT32, valueAt<qint32>},  {MAT_T_UINT32, valueAt<quint32>}, {MAT_T_INT64, valueAt<qint64>},
        {MAT_T_UINT64, valueAt<quint64>}};
    return readers.value(type);
}

/// Returns whether the variable holds what its header says.
bool fill(DataTable& table, const matvar_t& variable)
{
    const auto read = readerFor(variable.data_type);
    if (!read || !variable.data)
        return false;
    table.values.resize(table.rows * table.cols);
    if (variable.class_type != MAT_C_SPARSE) {
        if (variable.nbytes < table.values.size() * Mat_SizeOf(variable.data_type))
            return false;
        for (Index k = 0; k < std::ssize(table.values); ++k)
            table.values[k % table.rows * table.cols + k / table.rows] = read(variable.data, k);
        return true;
    }
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    for (Index col = 0; col < table.cols && col + 1 < sparse.njc; ++col) {
        for (Index k = sparse.jc[col]; k < sparse.jc[col + 1]; ++k) {
            if (k >= sparse.nir || k >= sparse.ndata || sparse.ir[k] >= table.rows)
                return false;
            table.values[sparse.ir[k] * table.cols + col] = read(sparse.data, k);
        }
    }
    return sparse.njc == table.cols + 1;
}

} // namespace

QStringList matArrays(const QString& file)
{
    const auto lock = lockMatio();
    return arraysIn(opened(file).get());
}

DataTable readMat(const QString& file, const QString& part)
{
    const auto lock = lockMatio();
    const File mat = opened(file);
    const QByteArray chosen = chosenPart(file, part, arraysIn(mat.get()), "array").toUtf8();
    const QString name = part.isEmpty() ? file : file + ":" + part;
    const Variable header(Mat_VarReadInfo(mat.get(), chosen.constData()), Mat_VarFree);
    if (!header || !header->dims)
        fail(name, "the array is damaged");
    DataTable table = tableShaped(name, {header->dims, header->dims + header->rank});
    const Variable variable(Mat_VarRead(mat.get(), chosen.constData()), Mat_VarFree);
    if (!variable || !fill(table, *variable))
        fail(name, "the array is truncated or damaged");
    return table;
}

QByteArray matOf(const Plan& plan)
{
    std::vector<mat_uint32_t> starts(plan.cols() + 1);
    plan.forEach([&](const Plan::Entry& entry) { ++starts[entry.target + 1]; });
    if (std::accumulate(starts.begin(), starts.end(), Index{0}) > 170'000'000)
        throw InputError("the plan has too many entries for a .mat file, which holds 2 GB; use .npy");
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    const mat_uint32_t count = starts.back();
    std::vector<mat_uint32_t> rows(count + 1);
    std::vector<double> masses(count + 1);
    std::vector<mat_uint32_t> next = starts;
    plan.forEach([&](const Plan::Entry& entry) {
        rows[next[entry.target]] = static_cast<mat_uint32_t>(entry.source);
        masses[next[entry.target]++] = entry.mass;
    });

    // matio writes only to a path, and does not notice a full disk: hence the count of bytes.
    const auto lock = lockMatio();
    const QTemporaryDir folder;
    const QString path = folder.filePath("plan.mat");
    mat_sparse_t sparse{std::max(count, 1U),
                        rows.data(),
                        count,
                        starts.data(),
                        static_cast<mat_uint32_t>(starts.size()),
                        count,
                        masses.data()};
    std::array shape{static_cast<std::size_t>(plan.rows()), static_cast<std::size_t>(plan.cols())};
    const Variable variable(Mat_VarCreate("plan", MAT_C_SPARSE, MAT_T_DOUBLE, 2, shape.data(), &sparse, 0),
                            Mat_VarFree);
    File mat(folder.isValid() ? Mat_CreateVer(QFile::encodeName(path).constData(), nullptr, MAT_FT_MAT5)
                              : nullptr,
             Mat_Close);
    const bool written =
        mat && variable && Mat_VarWrite(mat.get(), variable.get(), MAT_COMPRESSION_NONE) == 0;
    mat.reset();
    if (!written || QFile(path).size() < 176 + Index{12} * count + 4 * std::ssize(starts))
        fail(QDir::tempPath(), "the .mat file could not be put together in this folder; it may be full");
    return readFile(path);
}

} // namespace otlab::io
