#pragma once

class QWidget;

namespace otlab {

class Previewer;
class Notice;
class Saver;

/// These ask for a file, and write what the preview shows. The previewer must have a grade.
void exportPhoto(QWidget* parent, const Previewer& previewer, Saver& saver, Notice& notice);
void exportColorTable(QWidget* parent, const Previewer& previewer, Saver& saver);

} // namespace otlab
