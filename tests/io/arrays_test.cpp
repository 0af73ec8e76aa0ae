#include "io/npy.h"
#include "io/numpy_reader.h"
#include "io/table_reader.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QFloat16>
#include <hdf5.h>
#include <matio.h>

using namespace otlab;
using namespace otlab::testing;

namespace {

using Values = std::vector<double>;
using Indices = std::vector<int>;

QByteArray integers(const Indices& values)
{
    return io::npyHeader("<i4", {std::ssize(values)}) + io::rawBytes<int>(values);
}

QByteArray sparse(const QByteArray& format, const Indices& major, const Indices& minor, const Values& data,
                  const Indices& shape = {2, 3})
{
    return io::zipOf({{"format.npy", io::npyHeader("|S3", {}) + format},
                      {"shape.npy", integers(shape)},
                      {format == "coo" ? "row.npy" : "indptr.npy", integers(major)},
                      {format == "coo" ? "col.npy" : "indices.npy", integers(minor)},
                      {"data.npy", io::npyOf(data, {std::ssize(data)})}});
}

/// Rows for one type, in both byte orders and layouts. Its first value shows its sign and its width.
template <class Number>
void addType(char kind, double first)
{
    for (const char order : {'<', '>'}) {
        for (const bool byColumns : {false, true}) {
            const QByteArray type = QByteArray(1, order) + kind + QByteArray::number(int{sizeof(Number)});
            QByteArray bytes = io::npyHeader(type, {2, 3}).replace("False", byColumns ? "True " : "False");
            for (const double value :
                 byColumns ? Values{first, 4, 2, 5, 3, 6} : Values{first, 2, 3, 4, 5, 6}) {
                const std::array number{static_cast<Number>(value)};
                QByteArray raw = io::rawBytes<Number>(number);
                if (order == '>')
                    std::ranges::reverse(raw);
                bytes += raw;
            }
            QTest::addRow("%s%s", type.constData(), byColumns ? " by columns" : "") << bytes << first;
        }
    }
}

/// Writes 0 1 0 / 2 0 3 as `dense`, `bytes` and `sparse`, beside a text.
void writeMat(const QString& path, mat_ft version, matio_compression compression)
{
    std::array<std::size_t, 2> shape{2, 3};
    std::array dense{0.0, 2.0, 1.0, 0.0, 0.0, 3.0};
    std::array<quint8, 6> bytes{0, 2, 1, 0, 0, 3};
    std::array<mat_uint32_t, 3> rows{1, 0, 1};
    std::array<mat_uint32_t, 4> starts{0, 1, 2, 3};
    std::array values{2.0, 1.0, 3.0};
    mat_sparse_t matrix{3, rows.data(), 3, starts.data(), 4, 3, values.data()};
    mat_t* file = Mat_CreateVer(QFile::encodeName(path).constData(), nullptr, version);
    const auto write = [&](const char* name, matio_classes kind, matio_types type, void* data) {
        matvar_t* variable = Mat_VarCreate(name, kind, type, 2, shape.data(), data, 0);
        Mat_VarWrite(file, variable, compression);
        Mat_VarFree(variable);
    };
    write("note", MAT_C_CHAR, MAT_T_UINT8, std::string("remark").data());
    write("bytes", MAT_C_UINT8, MAT_T_UINT8, bytes.data());
    write("sparse", MAT_C_SPARSE, MAT_T_DOUBLE, &matrix);
    write("dense", MAT_C_DOUBLE, MAT_T_DOUBLE, dense.data());
    Mat_Close(file);
}

} // namespace

class ArraysTest : public QObject {
    Q_OBJECT

private slots:
    void readsEveryRealType_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<double>("first");
        addType<qint8>('i', -100);
        addType<qint16>('i', -3e4);
        addType<qint32>('i', -2e9);
        addType<qint64>('i', -9e18);
        addType<quint8>('u', 200);
        addType<quint16>('u', 6e4);
        addType<quint32>('u', 4e9);
        addType<quint64>('u', 1e19);
        addType<qfloat16>('f', -0.375);
        addType<float>('f', -0.375);
        addType<double>('f', -0.1);
        addType<long double>('f', -0.1);
    }

    void readsEveryRealType()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(double, first);
        const io::DataTable table = io::parseNpy("a.npy", bytes);
        QCOMPARE(table.cols, 3);
        QCOMPARE(table.values, (Values{first, 2, 3, 4, 5, 6}));
    }

    void readsBooleansAndLaterVersions()
    {
        for (const char version : {'\2', '\3'}) {
            QByteArray bytes = io::npyHeader("|b1", {3}).insert(10, 2, '\0') + QByteArray::fromHex("010001");
            bytes[6] = version;
            QCOMPARE(io::parseNpy("a.npy", bytes).values, (Values{1, 0, 1}));
        }
    }

    void readsASparseMatrix_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<Values>("values");
        const Values values{0, 1, 0, 2, 0, 3};
        QTest::newRow("csr") << sparse("csr", {0, 1, 3}, {1, 2, 0}, {1, 3, 2}) << values;
        QTest::newRow("csc") << sparse("csc", {0, 1, 2, 3}, {1, 0, 1}, {2, 1, 3}) << values;
        QTest::newRow("coo, with a repeat")
            << sparse("coo", {1, 0, 1, 1}, {2, 1, 0, 2}, {1, 1, 2, 2}) << values;
        QTest::newRow("no entries") << sparse("csr", {0, 0, 0}, {}, {}) << Values(6);
        QTest::newRow("one axis") << sparse("csr", {0, 1}, {2}, {5}, {3}) << Values{0, 0, 5};
    }

    void readsASparseMatrix()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(Values, values);
        const QString path = files_.write("sparse.npz", bytes);
        QCOMPARE(io::readTable(path).cols, 3);
        QCOMPARE(io::readTable(path).values, values);
        QCOMPARE(io::partsOf(path), QStringList());
    }

    void refusesABadSparseMatrix_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("message");
        QTest::newRow("row") << sparse("coo", {2}, {0}, {1}) << "row 2 is out of range";
        QTest::newRow("row of csc") << sparse("csc", {0, 1, 1, 1}, {2}, {1}) << "row 2 is out of range";
        QTest::newRow("column") << sparse("csr", {0, 1, 1}, {-1}, {1}) << "column -1 is out of range";
        QTest::newRow("offset") << sparse("csr", {0, 1, 2}, {0}, {1}) << "offset 2 is out of range";
        QTest::newRow("first offset") << sparse("csr", {1, 1, 1}, {0}, {1}) << "offset 1 is out of range";
        QTest::newRow("falling offsets") << sparse("csr", {0, 1, 0}, {0}, {1}) << "not in order";
        QTest::newRow("few offsets") << sparse("csr", {0, 1}, {0}, {1}) << "length";
        QTest::newRow("few values") << sparse("coo", {0, 1}, {0, 1}, {1}) << "length";
        QTest::newRow("huge") << sparse("coo", {0}, {0}, {1}, {50'000, 50'000}) << "limit";
        QTest::newRow("diagonals") << sparse("dia", {0}, {0}, {1}) << "tocsr()";
    }

    void refusesABadSparseMatrix()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, message);
        VERIFY_CONTAINS(refusalOf(files_.write("bad.npz", bytes)), message);
    }

    void anArchivedArrayIsHeldToItsHeader()
    {
        const auto archive = [&](Index promised, qsizetype held) {
            return files_.write(
                "a.npz", io::zipOf({{"a.npy", io::npyHeader("|u1", {promised}) + QByteArray(held, 1)}}));
        };
        VERIFY_CONTAINS(refusalOf(archive(200'000'000, 10)), "truncated");
        VERIFY_CONTAINS(refusalOf(archive(10, 100'000)), "more than its header describes");
    }

    void readsMatlabFiles_data()
    {
        QTest::addColumn<int>("version");
        QTest::addColumn<bool>("packed");
        QTest::newRow("4") << int{MAT_FT_MAT4} << false;
        QTest::newRow("6") << int{MAT_FT_MAT5} << false;
        QTest::newRow("7") << int{MAT_FT_MAT5} << true;
        QTest::newRow("7.3") << int{MAT_FT_MAT73} << true;
    }

    void readsMatlabFiles()
    {
        QFETCH(int, version);
        QFETCH(bool, packed);
        const QString path = files_.path("all.mat");
        writeMat(path, static_cast<mat_ft>(version), packed ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE);
        QStringList parts = io::partsOf(path);
        parts.sort();
        QCOMPARE(parts, QStringList({"bytes", "dense", "sparse"}));
        for (const QString& part : parts) {
            QCOMPARE(io::readTable(path + ":" + part).cols, 3);
            QCOMPARE(io::readTable(path + ":" + part).values, (Values{0, 1, 0, 2, 0, 3}));
        }
        VERIFY_CONTAINS(thrown<io::AmbiguousInput>([&] { io::readTable(path); }), "more than one array");
        const QString cut = files_.write("cut.mat", files_.read("all.mat").chopped(12));
        VERIFY_CONTAINS(refusalOf(cut + ":dense"), "cut.mat");
    }

    void readsVersion73AsPythonWritesIt()
    {
        const QString path = files_.path("python.mat");
        const hid_t options = H5Pcreate(H5P_FILE_CREATE);
        H5Pset_userblock(options, 512);
        const hid_t file =
            H5Fcreate(QFile::encodeName(path).constData(), H5F_ACC_TRUNC, options, H5P_DEFAULT);
        const hid_t space = H5Screate_simple(2, std::array<hsize_t, 2>{3, 2}.data(), nullptr);
        const hid_t array =
            H5Dcreate2(file, "A", H5T_IEEE_F64BE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        H5Dwrite(array, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, Indices{1, 4, 2, 5, 3, 6}.data());
        const hid_t unterminated = H5Tcopy(H5T_C_S1);
        H5Tset_size(unterminated, 6);
        H5Tset_strpad(unterminated, H5T_STR_NULLPAD);
        const hid_t scalar = H5Screate(H5S_SCALAR);
        const hid_t kind = H5Acreate2(array, "MATLAB_class", unterminated, scalar, H5P_DEFAULT, H5P_DEFAULT);
        H5Awrite(kind, unterminated, "double");
        for (const hid_t id : {kind, scalar, unterminated, array, space, file, options})
            H5Idec_ref(id);
        const QByteArray bytes = files_.read("python.mat").replace(0, 10, "MATLAB 7.3");
        QCOMPARE(io::readTable(files_.write("python.mat", bytes)).values, (Values{1, 2, 3, 4, 5, 6}));
    }

    void addsRepeatedEntriesInMatlabFiles()
    {
        const QByteArray unsorted = io::rawBytes<int>(Indices{2, 4, 3, 0, 2}) + QByteArray("a\0", 2) +
                                    io::rawBytes<double>(Values{1, 2, 1, 2, 2, 1, 2, 2, 1, 5, 2, 0});
        QCOMPARE(io::readTable(files_.write("old.mat", unsorted)).values, (Values{0, 3, 5, 0}));

        writeMat(files_.path("new.mat"), MAT_FT_MAT5, MAT_COMPRESSION_NONE);
        const QByteArray repeated = files_.read("new.mat").replace(io::rawBytes<int>(Indices{0, 1, 2, 3}),
                                                                   io::rawBytes<int>(Indices{0, 3, 3, 3}));
        QCOMPARE(io::readTable(files_.write("new.mat", repeated) + ":sparse").values,
                 (Values{1, 0, 0, 5, 0, 0}));
    }

    void aMatlabArrayIsHeldToItsHeader()
    {
        writeMat(files_.path("whole.mat"), MAT_FT_MAT5, MAT_COMPRESSION_NONE);
        const auto refusal = [&](const QByteArray& name, int rows, int cols) {
            QByteArray bytes = files_.read("whole.mat");
            const qsizetype shape = bytes.lastIndexOf(io::rawBytes<int>(Indices{2, 3}), bytes.indexOf(name));
            bytes.replace(shape, 8, io::rawBytes<int>(Indices{rows, cols}));
            return refusalOf(files_.write("vain.mat", bytes) + ":" + name);
        };
        VERIFY_CONTAINS(refusal("dense", 15'000, 15'000), "promises more");
        VERIFY_CONTAINS(refusal("bytes", 3, 3), "promises more");
        VERIFY_CONTAINS(refusal("sparse", 15'000, 15'000), "damaged");
        VERIFY_CONTAINS(refusal("sparse", 1, 3), "damaged");
        VERIFY_CONTAINS(refusal("sparse", 50'000, 50'000), "limit");

        const QByteArray version4 =
            io::rawBytes<int>(Indices{0, 15'000, 15'000, 0, 2}) + QByteArray("a\0", 2);
        VERIFY_CONTAINS(refusalOf(files_.write("old.mat", version4 + QByteArray(200, '\0'))),
                        "promises 15000");
    }

private:
    static QString refusalOf(const QString& path)
    {
        return thrown<InputError>([&] { io::readTable(path); });
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(ArraysTest)
#include "arrays_test.moc"
