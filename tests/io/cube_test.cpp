#include "io/cube.h"
#include "io/photo.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QColorSpace>
#include <QVector3D>

using namespace otlab;
using namespace otlab::testing;

namespace {

constexpr auto swapped = "0 0 0\n0 0 1\n0 1 0\n0 1 1\n1 0 0\n1 0 1\n1 1 0\n1 1 1\n";

} // namespace

class CubeTest : public QObject {
    Q_OBJECT

private slots:
    void othersTablesAreRead_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QVector3D>("red"); // where pure red goes
        const auto row = [](const char* name, const QByteArray& bytes, QVector3D red) {
            QTest::newRow(name) << bytes << red;
        };
        const QByteArray plain = QByteArray("LUT_3D_SIZE 2\n") + swapped;
        row("plain", plain, {0, 0, 1});
        row("Windows",
            "\xef\xbb\xbf# a\r\nTITLE \"a # b\"\r\n\r\n" +
                QByteArray(plain).replace('\n', "\r\n").replace(' ', '\t'),
            {0, 0, 1});
        row("a domain", "DOMAIN_MAX 2 2 2\nDOMAIN_MIN 0 0 0\n" + plain, {0, 0, 0.5});
        row("a range", "LUT_3D_INPUT_RANGE -1 1\n" + plain, {0.5, 0.5, 1});
        row("curves", "LUT_1D_SIZE 3\n-0.25 .1 0\n0 0 0\n+1.5e0 1 1 # white", {1.5, 0.1F, 0});
        row("a shaper",
            QByteArray("LUT_1D_SIZE 2\nLUT_1D_INPUT_RANGE 0 2\nLUT_3D_SIZE 2\n0 0 0\n.5 .5 .5\n") + swapped,
            {0, 0, 0.25});
    }

    void othersTablesAreRead()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QVector3D, red);
        const io::Cube cube = io::parseCube("a.cube", bytes);
        QVERIFY(!cube.namesSpace);
        for (int c = 0; c < 3; ++c)
            VERIFY_NEAR(cube.table.nodes[cube.table.side - 1][c], red[c], 1e-6);
    }

    void aFaultIsNamedWithItsLine()
    {
        for (const auto& [bytes, message] : std::initializer_list<std::pair<QByteArray, const char*>>{
                 {"", "not a .cube"},
                 {"0 0 0", "line 1: a color comes before"},
                 {"\r\nLUT_3D_SIZE 257", "line 2: the size must be"},
                 {"LUT_3D_SIZE 2\n0,5 0 0", "line 2: \"0,5\" is not a number"},
                 {"LUT_3D_SIZE 2\n0 nan 0", "line 2: \"nan\" is not a number"},
                 {"LUT_3D_SIZE 2\n0 0", "line 2: it should have 3 numbers, not 2"},
                 {"LUT_3D_SIZE 2\n0 0 0", "line 2: the file ends after 1 of its 8"},
                 {QByteArray("LUT_3D_SIZE 2\n") + swapped + "0 0 0", "line 10: there are more"},
                 {QByteArray("DOMAIN_MIN 1 0 0\nLUT_3D_SIZE 2\n") + swapped, "line 1: the domain"},
                 {"# OT Lab gamma, rgb: x", "line 1: this description"}})
            VERIFY_CONTAINS(thrown<InputError>([&] { io::parseCube("a.cube", bytes); }), message);
    }

    void itsSpaceComesBack()
    {
        const Scratch scratch;
        color::Table table = io::parseCube("a.cube", QByteArray("LUT_3D_SIZE 2\n") + swapped).table;
        std::vector<color::RgbSpace> spaces{
            {.name = "Écran 100%", .curves = {{{0, 1}, {0, 0.1F, 1}, {0, 0.7F}}}}};
        for (const auto named :
             {QColorSpace::SRgb, QColorSpace::DisplayP3, QColorSpace::AdobeRgb, QColorSpace::ProPhotoRgb}) {
            QImage photo = warmPhoto();
            photo.setColorSpace(named);
            spaces.push_back(io::rgbSpaceOf(photo));
        }
        for (const color::RgbSpace& space : spaces) {
            table.space = space;
            io::writeCube(scratch.path("a.cube"), table);
            const io::Cube cube = io::readCube(scratch.path("a.cube"));
            QVERIFY(cube.namesSpace && cube.table.space == space && cube.table.nodes == table.nodes);
            for (const QString& line : scratch.lines("a.cube"))
                QVERIFY(line.size() < 250 && line.toUtf8().size() == line.size());
        }
    }
};

QTEST_GUILESS_MAIN(CubeTest)
#include "cube_test.moc"
