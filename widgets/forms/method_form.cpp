#include "widgets/forms/method_form.h"

#include "widgets/forms/parameter_fields.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QAction>
#include <QComboBox>
#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardItemModel>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

MethodForm::MethodForm(const QString& name)
    : choice_(makeComboBox({}, name)), substitute_(new Notice), description_(makeLabel({}, "muted", true)),
      update_(makeLabel({}, "formula", true)), fields_(new ParameterFields)
{
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(5);
    QAction* explain = makeAction(this, "Show the objective, the update and its source", "formula");
    explain->setCheckable(true);
    connect(explain, &QAction::toggled, update_, &QWidget::setVisible);
    auto* line = new QHBoxLayout;
    line->setSpacing(2);
    line->addWidget(choice_, 1);
    line->addWidget(makeToolButton(explain));
    layout->addLayout(line);
    layout->addWidget(substitute_);
    layout->addWidget(description_);
    layout->addWidget(update_);
    update_->setTextFormat(Qt::RichText);
    update_->hide();
    layout->addWidget(fields_);
    connect(fields_, &ParameterFields::changed, this, &MethodForm::changed);
    connect(choice_, &QComboBox::currentIndexChanged, this, [this] {
        remember();
        rebuild();
        wanted_ = shown_;
        substitute_->clear();
        emit changed();
    });
}

QString typesetFormula(const QString& name)
{
    static const QJsonObject updates = [] {
        QFile file(":/updates.json");
        return file.open(QIODevice::ReadOnly) ? QJsonDocument::fromJson(file.readAll()).object()
                                              : QJsonObject();
    }();
    return updates[name].toString();
}

void MethodForm::setSliders(bool shown)
{
    fields_->setSliders(shown);
}

void MethodForm::offer(Kind kind)
{
    if (std::exchange(kind_, kind) == kind)
        return;
    std::vector<MethodInfo> fitting;
    std::ranges::copy_if(methods(), std::back_inserter(fitting),
                         [&](const MethodInfo& info) { return info.solves(kind); });
    offer(std::move(fitting), toQt(name(kind)));

    substitute_->clear();
    if (wanted_.empty())
        return;
    const MethodInfo& wanted = otlab::method(wanted_);
    const auto nearest = std::ranges::find_if(methods_, [&](const MethodInfo& info) {
        return info.family == wanted.family && info.biased == wanted.biased;
    });
    remember();
    choose(wanted.solves(kind) || nearest == methods_.end() ? wanted_ : nearest->id);
    if (!wanted.solves(kind))
        substitute_->inform(toQt(wanted.title + " does not solve " + describe(kind).id + " problems, so " +
                                 method().title + " takes its place."));
}

void MethodForm::offer(std::vector<MethodInfo> methods, const QString& objective)
{
    remember();
    objective_ = objective;
    methods_ = std::move(methods);
    const QSignalBlocker quiet(choice_);
    auto* model = qobject_cast<QStandardItemModel*>(choice_->model());
    model->clear();
    std::string family;
    for (const MethodInfo& info : methods_) {
        if (std::exchange(family, info.family) != info.family &&
            methods_.front().family != methods_.back().family) {
            auto* heading = new QStandardItem(toQt(family).toUpper());
            QFont small = font();
            small.setPointSizeF(0.85 * small.pointSizeF());
            small.setBold(true);
            heading->setFont(small);
            heading->setFlags(Qt::NoItemFlags);
            model->appendRow(heading);
        }
        auto* item = new QStandardItem(toQt(info.title));
        item->setData(toQt(info.id), Qt::UserRole);
        item->setToolTip(plainToolTip(toQt(info.description)));
        model->appendRow(item);
    }
    choose(shown_);
}

void MethodForm::choose(const std::string& id)
{
    const auto found = std::ranges::find_if(methods_, [&](const MethodInfo& info) {
        return info.id == id || std::ranges::count(info.aliases, id) > 0;
    });
    const QSignalBlocker quiet(choice_);
    choice_->setCurrentIndex(
        choice_->findData(toQt((found != methods_.end() ? *found : methods_.front()).id)));
    rebuild();
}

const MethodInfo& MethodForm::method() const
{
    const auto found =
        std::ranges::find(methods_, choice_->currentData().toString().toStdString(), &MethodInfo::id);
    return found != methods_.end() ? *found : methods_.front();
}

Options MethodForm::options(const StopRules& stop) const
{
    return {shown_, fields_->values(), stop};
}

void MethodForm::setOptions(const Options& options)
{
    remember();
    choose(options.method);
    wanted_ = shown_;
    substitute_->clear();
    if (shown_ == options.method || std::ranges::count(method().aliases, options.method) > 0)
        remembered_[shown_] = method().completed(options.parameters);
    rebuild();
}

/// Each method keeps its values while another is chosen.
void MethodForm::remember()
{
    try {
        remembered_[shown_] = options().parameters;
    } catch (const UsageError&) {
        remembered_.erase(shown_);
    }
}

void MethodForm::rebuild()
{
    const MethodInfo& info = method();
    shown_ = info.id;
    description_->setText(toQt(info.description));
    const QString formula = "<p style='font-family: serif; font-size: large'>%1</p>";
    update_->setText(formula.arg(typesetFormula(objective_)) + formula.arg(typesetFormula(toQt(info.id))) +
                     "<p>" + toQt(info.source).toHtmlEscaped() + "</p>");
    choice_->setToolTip(plainToolTip(toQt(info.source)));
    fields_->display(info.parameters, remembered_[shown_], choice_);
}

} // namespace otlab
