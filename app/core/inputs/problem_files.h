#pragma once

#include "core/inputs/together.h"

/// From the files of one transport problem to its data, for the window and the command line alike.
namespace otlab {

struct ProblemFiles {
    /// A source, a target and any costs.
    static ProblemFiles of(const QStringList& paths);

    std::array<InputFile, 2> sides;
    QString costs;
};

struct ProblemData {
    std::array<InputPtr, 2> sides;
    Costs costs;
};

bool isWorkbook(const QString& path);

/// The source, the target and any costs, as FILE:SHEET, for a workbook whose sheets are those. Their names
/// decide which is which, and else their order. For any other workbook or file, nothing. Throws InputError.
QStringList sheetsAsProblem(const QString& path);

/// The sheet of costs of the workbook whose sheets are the two sides, if there is one that can be found.
QString priceSheetOf(const ProblemFiles& files);

/// Throws as loadTogether does. For `loading.onFault`, the costs are file 2; they are then unreadCosts().
/// A side without a path is the one that is `held`.
ProblemData loadProblem(const ProblemFiles& files, Loading loading = {},
                        const std::array<InputPtr, 2>& held = {});

} // namespace otlab
