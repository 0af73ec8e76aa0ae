#pragma once

#include <QTest>
#include <cmath>

/// These fail for NaN, and print the values when they fail.
#define VERIFY_NEAR(actual, expected, tolerance)                                                             \
    QVERIFY2(std::abs((actual) - (expected)) <= (tolerance),                                                 \
             qPrintable(                                                                                     \
                 QString("%1 is not %2").arg(double(actual), 0, 'g', 17).arg(double(expected), 0, 'g', 17)))

#define VERIFY_CONTAINS(text, part) QVERIFY2(QString(text).contains(part), qPrintable(text))

namespace otlab::testing {

/// The message of the Error that `act` throws.
template <class Error, class Act>
QString thrown(const Act& act)
{
    try {
        act();
    } catch (const Error& error) {
        return QString::fromUtf8(error.what());
    }
    return "(nothing was thrown)";
}

} // namespace otlab::testing
