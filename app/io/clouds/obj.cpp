#include "io/clouds/obj.h"

#include "io/clouds/cloud.h"
#include "io/files.h"
#include "io/tables/encoding.h"
#include "io/words.h"

namespace otlab::io {

namespace {

/// Up to a comment. A backslash at the end of a line continues it.
void readStatement(Words& words, std::vector<std::string_view>& statement)
{
    statement.clear();
    for (std::string_view word; !(word = words.next()).empty();) {
        const std::size_t comment = word.find('#');
        if (comment != std::string_view::npos) {
            if (comment > 0)
                statement.push_back(word.substr(0, comment));
            return;
        }
        // Exporters leave a bare backslash at the end of names and paths, which continue nothing.
        const bool numeric = statement.empty() || statement[0] == "v";
        if (numeric && word.ends_with('\\') && words.restOfLine().empty()) {
            word.remove_suffix(1);
            words.nextLine();
        }
        if (!word.empty())
            statement.push_back(word);
    }
}

} // namespace

DataTable parseObj(const QString& name, const QByteArray& bytes, const std::stop_token& stop)
{
    const QByteArray decoded = decodedText(name, bytes);
    Words words(name, decoded);
    Cloud cloud(name, 3);
    for (std::vector<std::string_view> statement; words.nextLine();) {
        obey(stop);
        readStatement(words, statement);
        if (statement.empty() || statement[0] != "v")
            continue;
        if (statement.size() < 4)
            words.reject("a vertex needs x, y and z");
        // What may follow is a color, or a spline's weight, which does not move the point.
        cloud.add(words.line(), std::array{words.number(statement[1]), words.number(statement[2]),
                                           words.number(statement[3])});
    }
    return cloud.finish();
}

} // namespace otlab::io
