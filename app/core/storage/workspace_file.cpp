#include "core/storage/workspace_file.h"

#include "io/files.h"

#include <QVersionNumber>

namespace otlab {

namespace {

constexpr auto formatName = "otlab workspace";

void requireKnownVersion(const QString& name, const QJsonObject& manifest)
{
    const int version = manifest["version"].toInt();
    if (manifest["format"] != formatName || version < 1)
        io::fail(name, "it is a zip archive, but not a workspace");
    if (version > workspaceVersion)
        io::fail(
            name,
            QString(
                "it was saved by a newer OT Lab, in format %1, and this one reads up to format %2; update OT Lab to open it")
                .arg(version)
                .arg(workspaceVersion));
}

} // namespace

bool isWorkspace(const QString& path)
{
    return io::suffixOf(path) == "otlab";
}

void saveWorkspace(const QString& path, const Workspace& workspace, const std::stop_token& stop,
                   storage::EncodedImages* images)
{
    io::requireWritable(path);
    storage::ArchiveWriter archive(images ? *images : storage::EncodedImages(), stop);
    storage::ProblemWriter problems(archive);
    QJsonObject manifest{{"page", workspace.page}};
    for (const Part::Ptr& part : workspace.parts)
        part->store(manifest, problems);
    if (!workspace.origin.isEmpty())
        manifest["origin"] = workspace.origin;
    problems.finish(manifest);
    manifest["format"] = formatName;
    manifest["version"] = workspaceVersion;
    manifest["program"] = OTLAB_VERSION;
    if (images)
        *images = archive.encoded();
    io::writeFile(path, archive.finish(manifest));
}

Workspace parseWorkspace(const QString& name, const QByteArray& bytes, const PartReaders& readers,
                         const std::stop_token& stop)
{
    if (!bytes.startsWith("PK"))
        io::fail(name, "it is not a workspace");
    storage::ArchiveReader archive(name, bytes, stop);
    const QJsonObject manifest = archive.manifest();
    requireKnownVersion(name, manifest);
    QString cause;
    try {
        const storage::ProblemReader problems(archive, manifest);
        Workspace workspace{manifest["page"].toString(), manifest["origin"].toString()};
        for (const Part::Reader read : readers) {
            if (Part::Ptr part = read(manifest, problems))
                workspace.parts.push_back(std::move(part));
        }
        return workspace;
    } catch (const InputError& error) {
        cause = io::text(error.what());
    } catch (const UsageError& error) {
        cause = io::text(error.what());
    }
    // A later release may have methods that this one lacks, in the same format.
    if (const QString program = manifest["program"].toString();
        QVersionNumber::fromString(program) > QVersionNumber::fromString(OTLAB_VERSION))
        io::fail(
            name,
            QString("it was saved by a newer OT Lab, %1; update OT Lab to open it (%2)").arg(program, cause));
    io::fail(name, cause.startsWith(name + ": ") ? cause.mid(name.size() + 2) : "it is damaged: " + cause);
}

} // namespace otlab
