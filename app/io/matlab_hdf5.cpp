#include "io/matlab_hdf5.h"

#include "io/arrays.h"
#include "io/files.h"

#include <QFile>
#include <hdf5.h>

namespace otlab::io {

namespace {

/// Any of HDF5's identifiers. One that failed to open makes each call on it fail in turn.
class Handle {
public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle()
    {
        if (id_ >= 0)
            H5Idec_ref(id_);
    }

    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

hid_t opened(const QString& file)
{
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); // we report faults ourselves
    const hid_t id = H5Fopen(QFile::encodeName(file).constData(), H5F_ACC_RDONLY, H5P_DEFAULT);
    if (id < 0)
        fail(file, "it is truncated or damaged, or another program is still writing it");
    return id;
}

/// A link could lead into another file, and is not followed.
hid_t member(hid_t group, const char* name)
{
    H5L_info_t link{};
    const bool own = H5Lget_info(group, name, &link, H5P_DEFAULT) >= 0 && link.type == H5L_TYPE_HARD;
    return own ? H5Oopen(group, name, H5P_DEFAULT) : -1;
}

bool isSingle(hid_t attribute)
{
    return H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1;
}

std::optional<Index> numberAttribute(hid_t object, const char* name)
{
    const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
    Index value = 0;
    return isSingle(attribute) && H5Aread(attribute, H5T_NATIVE_INT64, &value) >= 0 ? std::optional(value)
                                                                                    : std::nullopt;
}

QByteArray classOf(hid_t object)
{
    const Handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING || !isSingle(attribute))
        return {};
    if (H5Tis_variable_str(type) > 0) {
        char* letters = nullptr;
        const QByteArray name = H5Aread(attribute, type, static_cast<void*>(&letters)) >= 0 ? letters : "";
        H5free_memory(letters);
        return name;
    }
    std::array<char, 256> letters{};
    const bool read = H5Tget_size(type) < letters.size() && H5Aread(attribute, type, letters.data()) >= 0;
    return read ? QByteArray(letters.data()).trimmed() : "?";
}

bool holdsReals(hid_t dataset)
{
    const H5T_class_t kind = H5Tget_class(Handle(H5Dget_type(dataset)));
    return kind == H5T_FLOAT || kind == H5T_INTEGER || kind == H5T_ENUM;
}

bool isRealArray(hid_t object)
{
    static const QByteArrayList classes{"",      "double", "single", "logical", "int8",  "uint8",
                                        "int16", "uint16", "int32",  "uint32",  "int64", "uint64"};
    if (!classes.contains(classOf(object)))
        return false;
    if (!numberAttribute(object, "MATLAB_sparse"))
        return holdsReals(object);
    const Handle data(member(object, "data")); // absent from a matrix of zeros
    return data < 0 || holdsReals(data);
}

/// In MATLAB's order, which is the reverse of HDF5's.
std::vector<Index> shapeOf(hid_t dataset)
{
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    const int rank = H5Sget_simple_extent_dims(Handle(H5Dget_space(dataset)), sizes.data(), nullptr);
    return {sizes.rend() - std::max(rank, 0), sizes.rend()};
}

Index lengthOf(hid_t dataset)
{
    return std::max<Index>(H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset))), 0);
}

void requireSupportedStorage(const QString& name, hid_t dataset)
{
    const Handle storage(H5Dget_create_plist(dataset));
    if (H5Pget_external_count(storage) > 0 || H5Pget_layout(storage) == H5D_VIRTUAL)
        fail(name, "its values are kept in other files, which is not supported");
    if (H5Pall_filters_avail(storage) == 0)
        fail(name, "its compression is not supported; save it with gzip, or with none");
}

std::vector<double> valuesOf(const QString& name, hid_t dataset)
{
    const Index length = lengthOf(dataset);
    if (length == 0)
        return {};
    if (length > mostCells + 1)
        fail(name, QString("it has more than the limit of %1 entries").arg(mostCells));
    requireMemory(name, sizeof(double) * double(length));
    requireSupportedStorage(name, dataset);
    std::vector<double> values(length);
    if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0)
        fail(name, "the array is truncated or damaged");
    return values;
}

DataTable denseTable(const QString& name, hid_t dataset, const Purpose& purpose)
{
    if (numberAttribute(dataset, "MATLAB_empty").value_or(0) != 0 || lengthOf(dataset) == 0)
        fail(name, "the array is empty");
    DataTable table = tableShaped(name, shapeOf(dataset));
    purpose.admit(table);
    const std::vector<double> byColumns = valuesOf(name, dataset);
    table.values.resize(byColumns.size());
    for (Index k = 0; k < std::ssize(byColumns); ++k)
        table.values[k % table.rows * table.cols + k / table.rows] = byColumns[k];
    return table;
}

DataTable sparseTable(const QString& name, hid_t group, Index rows, const Purpose& purpose)
{
    const Handle offsets(member(group, "jc"));
    const DataTable shape = tableShaped(name, {rows, lengthOf(offsets) - 1});
    purpose.admit(shape);
    const std::vector<double> starts = valuesOf(name, offsets);
    const std::vector<double> places = valuesOf(name, Handle(member(group, "ir")));
    const std::vector<double> values = valuesOf(name, Handle(member(group, "data")));
    const auto indexOf = [&](double number, Index first, Index end) {
        if (!(number >= double(first) && number < double(end)))
            fail(name, "the sparse matrix is damaged: an index is out of range");
        return static_cast<Index>(number);
    };
    return tableOfEntries(shape, purpose, [&](const EntryVisitor& visit) {
        for (Index col = 0, k = 0; col < shape.cols; ++col) {
            const Index end =
                indexOf(starts[col + 1], k, std::min(std::ssize(places), std::ssize(values)) + 1);
            for (; k < end; ++k)
                visit(indexOf(places[k], 0, rows), col, values[k]);
        }
    });
}

} // namespace

QStringList mat73Arrays(const QString& file)
{
    const Handle root(opened(file));
    QStringList names;
    const auto consider = [](hid_t group, const char* name, const H5L_info_t* /*link*/, void* list) {
        if (isRealArray(Handle(member(group, name))))
            *static_cast<QStringList*>(list) << QString::fromUtf8(name);
        return 0;
    };
    if (H5Literate(root, H5_INDEX_NAME, H5_ITER_INC, nullptr, consider, &names) < 0)
        fail(file, "its list of variables is damaged");
    return names;
}

DataTable readMat73(const QString& file, const QString& array, const QString& name, const Purpose& purpose)
{
    const Handle root(opened(file));
    const Handle object(member(root, array.toUtf8().constData()));
    const auto rows = numberAttribute(object, "MATLAB_sparse");
    return rows ? sparseTable(name, object, *rows, purpose) : denseTable(name, object, purpose);
}

} // namespace otlab::io
