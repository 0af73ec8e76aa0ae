#include "io/matlab.h"

#include "io/arrays.h"
#include "io/files.h"
#include "io/matlab_hdf5.h"
#include "io/matlab_v4.h"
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
    Mat_LogInitFunc("otlab", [](int /*level*/, auto* /*message*/) {}); // we report faults ourselves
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

bool isVersion73(const QString& path)
{
    requireReadable(path);
    QFile file(path);
    const QByteArray header = file.open(QIODevice::ReadOnly) ? file.read(516) : QByteArray();
    return header.startsWith("MATLAB") && header.mid(512) == "\x89HDF";
}

File opened(const QString& file)
{
    File mat(Mat_Open(QFile::encodeName(file).constData(), MAT_ACC_RDONLY), Mat_Close);
    if (!mat)
        fail(file, "it is damaged, or not a MATLAB file; if it is text, as save -ascii writes, name it .txt");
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

QString chosenArray(const QString& file, const QString& part, const QStringList& arrays)
{
    if (arrays.isEmpty())
        fail(
            file,
            "it holds no array of real numbers; complex numbers, structs, cells and tables are not supported");
    return chosenPart(file, part, arrays, "array");
}

/// A dense array takes at least a byte a cell, before it is packed.
bool couldHold(const QString& file, const matvar_t& header, Index cells)
{
    return cells <= QFile(file).size() * (header.compression != MAT_COMPRESSION_NONE ? mostExpansion : 1);
}

DataTable denseTable(DataTable table, const matvar_t& variable)
{
    const auto read = readerFor(variable.data_type);
    const std::size_t cells = table.rows * table.cols;
    if (variable.nbytes < cells * Mat_SizeOf(variable.data_type))
        fail(table.name, "the array is truncated or damaged");
    table.values.resize(cells);
    for (Index k = 0; k < std::ssize(table.values); ++k)
        table.values[k % table.rows * table.cols + k / table.rows] = read(variable.data, k);
    return table;
}

DataTable sparseTable(const DataTable& shape, const matvar_t& variable, const Purpose& purpose)
{
    const auto read = readerFor(variable.data_type);
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    if (sparse.njc != shape.cols + 1)
        fail(shape.name, "the sparse matrix is damaged: it has not an offset for each column");
    return tableOfEntries(shape, purpose, [&](const EntryVisitor& visit) {
        for (Index col = 0; col < shape.cols; ++col) {
            for (Index k = sparse.jc[col]; k < sparse.jc[col + 1]; ++k) {
                if (k >= sparse.nir || k >= sparse.ndata || sparse.ir[k] >= shape.rows)
                    fail(shape.name, "the sparse matrix is damaged: an index is out of range");
                visit(sparse.ir[k], col, read(sparse.data, k));
            }
        }
    });
}

} // namespace

QStringList matArrays(const QString& file)
{
    const auto lock = lockMatio();
    return isVersion73(file) ? mat73Arrays(file) : arraysIn(opened(file).get());
}

DataTable readMat(const QString& file, const QString& part, const Purpose& purpose)
{
    const auto lock = lockMatio();
    const QString name = part.isEmpty() ? file : file + ":" + part;
    if (isVersion73(file))
        return readMat73(file, chosenArray(file, part, mat73Arrays(file)), name, purpose);
    const File mat = opened(file);
    const QByteArray chosen = chosenArray(file, part, arraysIn(mat.get())).toUtf8();
    const Variable header(Mat_VarReadInfo(mat.get(), chosen.constData()), Mat_VarFree);
    if (!header || !header->dims)
        fail(name, "the array is damaged");
    const bool sparse = header->class_type == MAT_C_SPARSE;
    if (sparse && Mat_GetVersion(mat.get()) == MAT_FT_MAT4)
        return parseMat4Sparse(name, readFile(file), chosen, purpose);
    const DataTable shape = tableShaped(name, {header->dims, header->dims + header->rank});
    if (!sparse && !couldHold(file, *header, shape.rows * shape.cols))
        fail(name, QString("it is truncated: its header promises %1 × %2 values, and they are not all there")
                       .arg(shape.rows)
                       .arg(shape.cols));
    if (!sparse)
        purpose.admit(shape);
    const Variable variable(Mat_VarRead(mat.get(), chosen.constData()), Mat_VarFree);
    if (!variable || !variable->data || !readerFor(variable->data_type))
        fail(name, "the array is truncated or damaged");
    return sparse ? sparseTable(shape, *variable, purpose) : denseTable(shape, *variable);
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
