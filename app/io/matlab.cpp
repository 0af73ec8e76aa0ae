#include "io/matlab.h"

#include "io/arrays.h"
#include "io/files.h"
#include "io/zip.h"

#include <QFile>
#include <QTemporaryDir>
#include <QtEndian>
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

/// From version 5 to 7, each piece of a file follows a tag with its type and length.
struct Element {
    Element(QByteArrayView bytes, qsizetype at, bool bigEndian) : bytes_(bytes), bigEndian_(bigEndian)
    {
        const bool small = word(at) > 0xffff; // then the tag is one word, and the data are the next
        type = word(at) & 0xffff;
        length = small ? word(at) >> 16 : word(at + 4);
        data = at + (small ? 4 : 8);
    }

    [[nodiscard]] qint64 word(qsizetype at) const
    {
        if (at + 4 > bytes_.size())
            return 0;
        return bigEndian_ ? qFromBigEndian<quint32>(bytes_.data() + at)
                          : qFromLittleEndian<quint32>(bytes_.data() + at);
    }
    [[nodiscard]] Element first() const { return {bytes_, data, bigEndian_}; }
    [[nodiscard]] Element next() const { return {bytes_, (data + length + 7) / 8 * 8, bigEndian_}; }

    qint64 type = 0;
    qint64 length = 0;
    qsizetype data = 0;

private:
    QByteArrayView bytes_;
    bool bigEndian_;
};

bool lacksValues(const Element& variable)
{
    const Element flags = variable.first();
    const qint64 kind = flags.word(flags.data) & 0xff;
    if (variable.type != MAT_T_MATRIX || kind < MAT_C_DOUBLE || kind > MAT_C_UINT64)
        return false;
    const Element shape = flags.next();
    const Element values = shape.next().next();
    double bytes =
        values.type <= MAT_T_UINT64 ? double(Mat_SizeOf(static_cast<matio_types>(values.type))) : 0;
    for (qsizetype at = 0; at < shape.length && bytes > 0; at += 4)
        bytes *= double(shape.word(shape.data + at));
    return bytes > double(std::min(values.length, variable.length));
}

/// matio reads a variable that is cut short as if it were whole.
bool isWhole(const QString& path)
{
    QFile file(path);
    const bool bigEndian = file.open(QIODevice::ReadOnly) && file.read(128).endsWith("MI");
    for (QByteArray start; (start = file.peek(1024)).size() >= 8;) {
        const Element variable(start, 0, bigEndian);
        const qint64 end = file.pos() + variable.data + variable.length;
        if (end > file.size() || lacksValues(variable) || !file.seek(end))
            return false;
    }
    return true;
}

File opened(const QString& file)
{
    requireReadable(file);
    File mat(Mat_Open(QFile::encodeName(file).constData(), MAT_ACC_RDONLY), Mat_Close);
    if (!mat)
        fail(file, "it is damaged, or not a MATLAB file");
    if (Mat_GetVersion(mat.get()) == MAT_FT_MAT5 && !isWhole(file))
        fail(file, "it is truncated: a variable promises more than the file holds");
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

/// A dense array takes at least a byte a cell, before it is packed.
bool couldHold(const QString& file, mat_t* mat, const matvar_t& header, Index cells)
{
    const bool packed = header.compression != MAT_COMPRESSION_NONE || Mat_GetVersion(mat) == MAT_FT_MAT73;
    return header.class_type == MAT_C_SPARSE || cells <= QFile(file).size() * (packed ? mostExpansion : 1);
}

/// Returns whether the variable holds what its header says.
bool fill(DataTable& table, const matvar_t& variable)
{
    const auto read = readerFor(variable.data_type);
    if (!read || !variable.data)
        return false;
    const std::size_t cells = table.rows * table.cols;
    if (variable.class_type != MAT_C_SPARSE) {
        if (variable.nbytes < cells * Mat_SizeOf(variable.data_type))
            return false;
        table.values.resize(cells);
        for (Index k = 0; k < std::ssize(table.values); ++k)
            table.values[k % table.rows * table.cols + k / table.rows] = read(variable.data, k);
        return true;
    }
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    if (sparse.njc != table.cols + 1)
        return false;
    table.values.resize(cells);
    for (Index col = 0; col < table.cols; ++col) {
        for (Index k = sparse.jc[col]; k < sparse.jc[col + 1]; ++k) {
            if (k >= sparse.nir || k >= sparse.ndata || sparse.ir[k] >= table.rows)
                return false;
            table.values[sparse.ir[k] * table.cols + col] = read(sparse.data, k);
        }
    }
    return true;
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
    if (!couldHold(file, mat.get(), *header, table.rows * table.cols))
        fail(name, QString("it is truncated: its header promises %1 × %2 values, and they are not all there")
                       .arg(table.rows)
                       .arg(table.cols));
    const Variable variable(Mat_VarRead(mat.get(), chosen.constData()), Mat_VarFree);
    if (variable && variable->dims) // in version 4, a sparse matrix has its true shape only now
        table = tableShaped(name, {variable->dims, variable->dims + variable->rank});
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
    // matio does not notice a short write. The headers take 200 bytes, and each array is padded to 8.
    const auto padded = [](Index indices) { return (indices + 1) / 2 * 8; };
    if (!written || QFile(path).size() < 200 + padded(count) + padded(std::ssize(starts)) + Index{8} * count)
        fail(QDir::tempPath(),
             "the .mat file is put together here, and cannot be written; the folder may be full");
    return readFile(path);
}

} // namespace otlab::io
