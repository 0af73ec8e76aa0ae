#pragma once

#include "core/inputs/together.h"

/// From the files of one transport problem to its data, for the window and the command line alike.
namespace otlab {

struct ProblemFiles {
    /// A source, a target and any costs.
    static ProblemFiles of(const QStringList& paths);

    std::array<InputFile, 2> sides; ///< one without a path is not read
    QString costs;
};

struct ProblemData {
    std::array<InputPtr, 2> sides;
    Costs costs;
};

bool isWorkbook(const QString& path);

/// The source, the target and any costs, as FILE:SHEET, for a workbook of two or three sheets. Their names
/// decide which is which, and else their order. For any other workbook or file, nothing. Throws InputError.
QStringList sheetsAsProblem(const QString& path);

/// Throws as loadTogether does. For `loading.onFault`, the costs are file 2; they are then unreadCosts().
ProblemData loadProblem(const ProblemFiles& files, Loading loading = {});

} // namespace otlab
