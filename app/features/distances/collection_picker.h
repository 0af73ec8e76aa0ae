#pragma once

#include "core/jobs/job.h"
#include "features/distances/model/collection.h"

#include <QWidget>

class QComboBox;
class QFormLayout;

namespace otlab {

class InputSlot;
class Notice;
class NumberField;

/// The measures to compare: files, a folder, or one table that is split by rows or by a column.
class CollectionPicker : public QWidget {
    Q_OBJECT

public:
    explicit CollectionPicker(const QString& role);

    [[nodiscard]] const Collection& collection() const { return collection_; }
    void setCollection(Collection collection);
    /// Takes its inputs as they read beside others.
    void refine(std::span<const InputPtr> read);
    [[nodiscard]] bool loading() const { return job_.busy(); }

    void browse();
    void browseFolder();
    /// Files join the files that are there. A folder, or a single table that begins a collection, replaces
    /// them.
    void open(const QStringList& paths);
    void paste();
    void reload();

signals:
    /// By the user's doing.
    void changed();
    void loadingChanged();

private:
    void loadFiles(const QStringList& paths);
    void loadTable(const InputSource& source);
    void offerSplits(const TablePtr& table);
    void split();
    void accept(Collection collection);
    void display();

    InputSlot* slot_;
    QFormLayout* form_;
    QComboBox* splits_;
    NumberField* side_;
    Notice* notice_;
    Collection collection_;
    QStringList paths_;   ///< as they were given, or none for a table
    io::Reading reading_; ///< of files, which a workspace may have from the command line
    InputSource source_;
    QString split_;
    TablePtr table_;
    Job job_;
};

} // namespace otlab
