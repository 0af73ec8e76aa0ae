#pragma once

class QWidget;

namespace otlab {

class Darkroom;
class Notice;
class Saver;

/// These ask for a file, and write what the preview shows. The darkroom must have a grade.
void exportPhoto(QWidget* parent, const Darkroom& darkroom, Saver& saver, Notice& notice);
void exportColorTable(QWidget* parent, const Darkroom& darkroom, Saver& saver);

} // namespace otlab
