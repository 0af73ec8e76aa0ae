#include "window/help.h"

#include "otlab/barycenter.h"
#include "widgets/theme.h"

#include <QApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QMenu>
#include <QMessageBox>
#include <QTextBrowser>
#include <QVBoxLayout>

namespace otlab {

namespace {

void showText(QWidget* parent, const QString& title, const QString& html)
{
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    auto* browser = new QTextBrowser;
    browser->setFrameShape(QFrame::NoFrame);
    browser->document()->setDocumentMargin(16);
    browser->setHtml(html);
    auto* layout = new QVBoxLayout(dialog);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(browser);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->setContentsMargins(12, 4, 12, 10);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    layout->addWidget(buttons);
    dialog->resize(720, 500);
    dialog->show();
}

QString escaped(const std::string& text)
{
    return toQt(text).toHtmlEscaped();
}

QString methodReference()
{
    QString html;
    std::string family;
    std::vector<MethodInfo> all = methods();
    std::ranges::copy(barycenterMethods(), std::back_inserter(all));
    for (const MethodInfo& info : all) {
        if (std::exchange(family, info.family) != info.family)
            html += "<h2>" + escaped(family) + "</h2>";
        html += "<p><b>" + escaped(info.title) + "</b> (<code>" + escaped(info.id) + "</code>). " +
                escaped(info.description) + " <i>" + escaped(info.source) + "</i></p><ul>";
        for (const ParameterInfo& parameter : info.parameters)
            html += "<li><code>" +
                    escaped(parameter.name + " = " + toText(parameter.defaultValue.value_or("automatic"))) +
                    "</code>: " + escaped(parameter.help) + "</li>";
        html += "</ul>";
    }
    return html;
}

QString keyReference()
{
    const std::initializer_list<std::pair<const char*, const char*>> keys{
        {"Ctrl+R, or Enter in a field", "Run, or resume"},
        {"Ctrl+P, F10, Esc", "Pause, step, stop"},
        {"Ctrl+1 to Ctrl+6", "The pages"},
        {"Ctrl+M", "Maximize the panel under the mouse, or bring the others back"},
        {"Ctrl+S, Ctrl+Shift+O, Ctrl+N", "Save the workspace, open one, start a new one"},
        {"Ctrl+Shift+S, Ctrl+Q", "Save it under another name; quit"},
        {"Ctrl+E", "Export the photo, the barycenter, the samples or a study's table"},
        {"Ctrl+Shift+R, Ctrl+Shift+C", "Compare all methods; copy the form as a command"},
        {"Ctrl+Z, Ctrl+Shift+Z", "Undo an edit, or bring back what was replaced or removed; redo"},
        {"Ctrl+D", "The dark theme"},
        {"Ctrl+O, Ctrl+T", "Open the first and the second input"},
        {"Ctrl+V, F5", "Paste cells or an image; read the files again"},
        {"Up, Down in a field", "Step the number"},
        {"Wheel, drag, double-click", "Zoom a plot, pan it, reset it"},
        {"+, -, arrows, 0 in a plot", "The same by keyboard"},
        {"Drag along a curve, or , and .", "Replay the selected run"},
        {"Ctrl+click a second run", "Two plans side by side"},
        {"Space, F2, Delete in Runs", "Hide, rename, remove"}};
    QString html = "<table cellspacing=7>";
    for (const auto& [key, meaning] : keys)
        html += QString("<tr><td><b>%1</b></td><td>%2</td></tr>").arg(key, meaning);
    return html + "</table>";
}

} // namespace

void fillHelpMenu(QMenu* menu)
{
    QWidget* window = menu->parentWidget()->window();
    menu->addAction("&Keys and mouse", QKeySequence::HelpContents, window,
                    [window] { showText(window, "Keys and mouse", keyReference()); });
    menu->addAction("&Methods", window, [window] { showText(window, "Methods", methodReference()); });
    menu->addAction("&About OT Lab", window, [window] {
        QMessageBox::about(
            window, "About OT Lab",
            "<h3>OT Lab " + QApplication::applicationVersion() +
                "</h3><p>A workbench for optimal transport, in which every answer comes with its proof.</p>"
                "<p>Free software under the GNU GPL, version 3 or later, without any warranty.</p>");
    });
}

} // namespace otlab
