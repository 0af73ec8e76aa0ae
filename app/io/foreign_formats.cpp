#include "io/foreign_formats.h"

#include "io/files.h"

#include <QFile>
#include <QFileInfo>
#include <QtEndian>

namespace otlab::io {

namespace {

using namespace std::string_view_literals;

struct Foreign {
    std::string_view magic;
    const char* what;
    const char* remedy;
};

constexpr const char* asCsv = "save the table as .csv";
constexpr const char* asSheet = "save it as .xlsx or .csv";
constexpr const char* asArray = "save the array as .npy or .csv";
constexpr const char* asCloud = "export it as .ply or .obj";
constexpr const char* unpack = "unpack it first";

/// Many of these are plain letters, and so count only in a file that is not text.
constexpr std::array binaryFormats{Foreign{"\xd0\xcf\x11\xe0",
                                           "an old Excel workbook (.xls), or one with a password",
                                           "save it as .xlsx, without a password, or as .csv"},
                                   Foreign{"PAR1", "a Parquet file", asCsv},
                                   Foreign{"ARROW1", "an Arrow or Feather file", asCsv},
                                   Foreign{"FEA1", "a Feather file", asCsv},
                                   Foreign{"SQLite format 3", "an SQLite database", asCsv},
                                   Foreign{"<stata_dta>", "a Stata file", asCsv},
                                   Foreign{"$FL2", "an SPSS file", asCsv},
                                   Foreign{"X\n\0\0\0"sv, "R data", "save the table with write.csv"},
                                   Foreign{"RDX", "R data", "save the table with write.csv"},
                                   Foreign{"\x89HDF", "an HDF5 or NetCDF file", asArray},
                                   Foreign{"CDF", "a NetCDF file", asArray},
                                   Foreign{"\x80\x02", "a Python pickle", asArray},
                                   Foreign{"\x80\x03", "a Python pickle", asArray},
                                   Foreign{"\x80\x04", "a Python pickle", asArray},
                                   Foreign{"\x80\x05", "a Python pickle", asArray},
                                   Foreign{"\x1f\x8b", "compressed with gzip", unpack},
                                   Foreign{"BZh", "compressed with bzip2", unpack},
                                   Foreign{"\xfd\x37zXZ", "compressed with xz", unpack},
                                   Foreign{"\x28\xb5\x2f\xfd", "compressed with zstd", unpack},
                                   Foreign{"7z\xbc\xaf", "a 7-Zip archive", unpack},
                                   Foreign{"LASF", "a LAS or LAZ point cloud", asCloud},
                                   Foreign{"glTF", "a glTF scene", asCloud}};

constexpr std::array textFormats{Foreign{"# .PCD", "a PCD point cloud", asCloud},
                                 Foreign{"# vtk DataFile", "a VTK file", asCloud},
                                 Foreign{"%PDF-", "a PDF document", asCsv}};

std::optional<Foreign> zipFormat(const QByteArray& head, const QString& suffix)
{
    if (head.contains("application/vnd.oasis.opendocument") || suffix == "ods")
        return Foreign{{}, "an OpenDocument file (.ods)", asSheet};
    if (suffix == "xlsb")
        return Foreign{{}, "a binary Excel workbook (.xlsb)", asSheet};
    if (suffix == "npz" || suffix == "xlsx" || suffix == "xlsm")
        return std::nullopt;
    return Foreign{{}, "a zip archive", "unpack it first, or name it .xlsx or .npz if it is one of those"};
}

/// A binary one has no magic, but 50 bytes for each triangle that it counts.
bool isStl(const QByteArray& head, qint64 size, const QString& suffix)
{
    if (head.startsWith("solid") && head.contains("facet normal"))
        return true;
    return suffix == "stl" && head.size() >= 84 &&
           size == 84 + qint64{50} * qFromLittleEndian<quint32>(head.constData() + 80);
}

std::optional<Foreign> formatOf(const QByteArray& head, qint64 size, const QString& suffix)
{
    const auto matches = [&](const Foreign& format) { return head.startsWith(QByteArrayView(format.magic)); };
    if (head.startsWith("PK\3\4"))
        return zipFormat(head, suffix);
    if (isStl(head, size, suffix))
        return Foreign{{}, "an STL mesh", asCloud};
    if (suffix == "mat" && head.startsWith("# Created by Octave"))
        return Foreign{{}, "in Octave's text format", "write it with save -v7"};
    if (const auto* found = std::ranges::find_if(textFormats, matches); found != textFormats.end())
        return *found;
    const auto* found = std::ranges::find_if(binaryFormats, matches);
    const auto isControl = [](char c) { return c >= 0 && c < '\t'; };
    if (found == binaryFormats.end() || std::ranges::none_of(head, isControl))
        return std::nullopt;
    if (suffix == "rds" || suffix == "rda" || suffix == "rdata") // under any compression
        return Foreign{{}, "R data", "save the table with write.csv"};
    return *found;
}

} // namespace

void refuseForeignFormat(const QString& file)
{
    QFile device(file);
    if (!QFileInfo(file).isFile() || !device.open(QIODevice::ReadOnly)) // a pipe can be read only once
        return;
    if (const auto format = formatOf(device.read(512), device.size(), suffixOf(file)))
        fail(file, QString("it is %1, which is not supported; %2").arg(format->what, format->remedy));
}

} // namespace otlab::io
