#include "io/cube.h"

#include "io/files.h"

namespace otlab::io {

void writeCube(const QString& path, const color::Table& table)
{
    QByteArray bytes =
        "TITLE \"OT Lab color transfer\"\nLUT_3D_SIZE " + QByteArray::number(table.side) + '\n';
    for (const color::Color& node : table.nodes) {
        for (int c = 0; c < 3; ++c)
            bytes += QByteArray::number(node[c], 'f', 6) + (c < 2 ? ' ' : '\n');
    }
    writeFile(path, bytes);
}

} // namespace otlab::io
