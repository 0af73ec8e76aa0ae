#include "io/matrix_market.h"

#include "io/arrays.h"
#include "io/files.h"
#include "io/words.h"

namespace otlab::io {

namespace {

struct Banner {
    bool sparse = false;
    bool pattern = false;
    int mirror = 0; ///< what an entry is multiplied by across the diagonal; 0 without symmetry
};

Banner bannerIn(Words& words)
{
    const auto oneOf = [&](const QStringList& known) {
        const QString word = text(words.next().substr(0, 40)).toLower();
        if (word == "complex")
            words.reject("it holds complex numbers, and real numbers are needed");
        if (!known.contains(word))
            words.reject(QString("\"%1\" is not supported here, only %2").arg(word, known.join(", ")));
        return word;
    };
    words.nextLine();
    words.next();
    oneOf({"matrix"});
    const bool sparse = oneOf({"coordinate", "array"}) == "coordinate";
    const bool pattern = oneOf({"real", "double", "integer", "unsigned-integer", "pattern"}) == "pattern";
    if (pattern && !sparse)
        words.reject("a pattern must be given by coordinates");
    const QString symmetry = oneOf({"general", "symmetric", "skew-symmetric", "hermitian"});
    return {sparse, pattern, symmetry == "general" ? 0 : symmetry == "skew-symmetric" ? -1 : 1};
}

bool nextDataLine(Words& words)
{
    while (words.nextLine()) {
        if (!words.restOfLine().starts_with('%'))
            return true;
    }
    return false;
}

void requireMore(Words& words)
{
    if (!nextDataLine(words))
        words.reject("the file is truncated: it ends before the entries that it promises");
}

void readCoordinates(Words& words, const Banner& banner, const DataTable& shape, const EntryVisitor& visit)
{
    const auto place = [&](Index size, const char* what) {
        const Index number = words.count(words.next());
        if (number < 1 || number > size)
            words.reject(QString("the %1 %2 is not from 1 to %3").arg(what).arg(number).arg(size));
        return number - 1;
    };
    for (Index left = words.count(words.next()); left > 0; --left) {
        requireMore(words);
        const Index row = place(shape.rows, "row");
        const Index col = place(shape.cols, "column");
        visit(row, col, banner.pattern ? 1 : words.number(words.next()));
        if (!words.restOfLine().empty() && !words.restOfLine().starts_with('%'))
            words.reject("the entry has more numbers than the first line describes");
    }
}

/// Column by column; with symmetry, only the lower triangle.
void readArray(Words& words, const Banner& banner, const DataTable& shape, const EntryVisitor& visit)
{
    if (!words.restOfLine().empty())
        words.reject("the size of an array is two numbers");
    for (Index col = 0; col < shape.cols; ++col) {
        const Index first = banner.mirror == 0 ? 0 : banner.mirror > 0 ? col : col + 1;
        for (Index row = first; row < shape.rows; ++row) {
            if (words.restOfLine().empty())
                requireMore(words);
            visit(row, col, words.number(words.next()));
        }
    }
    if (!words.restOfLine().empty())
        words.reject("there are more entries than the file's size line promises");
}

} // namespace

bool isMatrixMarket(const QByteArray& bytes)
{
    Words words({}, bytes);
    const QString first = words.nextLine() ? text(words.restOfLine().substr(0, 24)).toLower() : "";
    return first.startsWith("%%matrixmarket") || first.startsWith("%matrixmarket");
}

DataTable parseMatrixMarket(const QString& name, const QByteArray& bytes, const Purpose& purpose,
                            const std::stop_token& stop)
{
    if (!isMatrixMarket(bytes))
        fail(name, "it does not begin with %%MatrixMarket; if it is a plain table, name it .txt");
    Words start(name, bytes);
    const Banner banner = bannerIn(start);
    requireMore(start);
    const DataTable shape = tableShaped(name, {start.count(start.next()), start.count(start.next())});
    if (banner.mirror != 0 && shape.rows != shape.cols)
        start.reject("a matrix with symmetry must be square");

    return tableOfEntries(shape, purpose, [&](const EntryVisitor& visit) {
        Words words = start;
        (banner.sparse ? readCoordinates : readArray)(words, banner, shape,
                                                      [&](Index i, Index j, double value) {
                                                          obey(stop);
                                                          visit(i, j, value);
                                                          if (banner.mirror != 0 && i != j)
                                                              visit(j, i, banner.mirror * value);
                                                      });
        if (nextDataLine(words))
            words.reject("there are more entries than the file's size line promises");
    });
}

} // namespace otlab::io
