#include "features/color/photo_picker.h"

#include "io/files.h"
#include "widgets/input_slot.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "window/dialogs.h"

#include <QClipboard>
#include <QColorSpace>
#include <QGuiApplication>
#include <QMenu>
#include <QMimeData>

namespace otlab {

namespace {

bool isBlack(const QImage& mask)
{
    for (int y = 0; y < mask.height(); ++y) {
        if (std::any_of(mask.constScanLine(y), mask.constScanLine(y) + mask.width(),
                        [](uchar level) { return level > 1; }))
            return false;
    }
    return true;
}

} // namespace

PhotoPicker::PhotoPicker(const QString& role)
    : role_(role), slot_(new InputSlot(role, InputSlot::Size::Large)), notice_(new Notice)
{
    setObjectName(role);
    stackIn(this, {slot_, notice_});

    QMenu* menu = slot_->menu();
    menu->addAction("&Open…", this, &PhotoPicker::browse);
    menu->addAction("&Paste", this, [this] { paste(); });
    menu->addSeparator();
    maskCommands_ = {menu->addAction("Paint a &mask", this, &PhotoPicker::paintingRequested),
                     menu->addAction("&Load a mask…", this, &PhotoPicker::browseMask),
                     menu->addAction("&Invert the mask", this,
                                     [this] {
                                         QImage mask = loaded_->photo.mask;
                                         mask.invertPixels();
                                         setMask(mask);
                                     }),
                     menu->addAction("&Clear the mask", this, [this] { setMask({}); })};
    setLoaded(nullptr);

    connect(slot_, &InputSlot::clicked, this, &PhotoPicker::browse);
    connect(slot_, &InputSlot::dropped, this, [this](const QStringList& paths) { open(paths.front()); });
    connect(&job_, &Job::failed, notice_, [this](const QString& message) { notice_->complain(message); });
    connect(&job_, &Job::busyChanged, slot_, &InputSlot::setLoading);
}

QMenu* PhotoPicker::menu() const
{
    return slot_->menu();
}

void PhotoPicker::setLoaded(const LoadedPhotoPtr& loaded)
{
    job_.abandon();
    unread_ = {};
    loaded_ = loaded;
    notice_->clear();
    for (qsizetype k = 0; k < maskCommands_.size(); ++k)
        maskCommands_[k]->setEnabled(loaded && (k < 2 || !loaded->photo.mask.isNull()));
    if (!loaded) {
        slot_->clear();
        return;
    }
    notice_->inform(loaded->photo.notes.join("; "));
    const QImage& image = loaded->photo.image;
    slot_->display(loaded->photo.title(),
                   QString("%1 × %2").arg(image.width()).arg(image.height()) +
                       (image.depth() > 32 ? ", 16 bits" : "") +
                       (loaded->space == color::RgbSpace() ? "" : ", " + io::text(loaded->space.name)) +
                       (loaded->photo.mask.isNull() ? "" : ", masked"),
                   loaded->overview);
}

void PhotoPicker::load(const std::function<Photo()>& make)
{
    job_.start([this, make](const std::stop_token& /*unused*/) {
        return [this, loaded = std::make_shared<const LoadedPhoto>(make())] { replace(loaded); };
    });
}

void PhotoPicker::replace(const LoadedPhotoPtr& loaded)
{
    if (loaded_)
        emit replacing("new " + role_.toLower());
    setLoaded(loaded);
    emit changed();
}

void PhotoPicker::browse()
{
    if (const QString path =
            ask::fileToOpen(this, "Open the " + role_.toLower(), "photos", ask::photoFilter());
        !path.isEmpty())
        open(path);
}

void PhotoPicker::open(const QString& path)
{
    if (useLook_ && io::suffixOf(path) == "cube") {
        useLook_(path);
        return;
    }
    load([path] { return loadPhoto(path); });
    emit opened(path);
}

void PhotoPicker::paste()
{
    const QMimeData& clipboard = *QGuiApplication::clipboard()->mimeData();
    if (const QStringList files = localFilesIn(&clipboard); !files.isEmpty())
        open(files.front());
    else if (clipboard.hasImage())
        load([image = clipboard.imageData().value<QImage>()] { return Photo{"Pasted", io::asPhoto(image)}; });
    else
        notice_->complain("The clipboard holds no image");
}

void PhotoPicker::reload()
{
    const Photo earlier = loaded_ ? loaded_->photo : unread_;
    if (io::suffixOf(earlier.path).isEmpty()) // pasted or generated
        return;
    job_.start([this, earlier](const std::stop_token& /*unused*/) -> Job::Finish {
        try {
            Photo photo = loadPhoto(earlier.path);
            photo.mask = earlier.mask;
            if (photo.image == earlier.image && photo.image.colorSpace() == earlier.image.colorSpace())
                return {};
            return [this, loaded = std::make_shared<const LoadedPhoto>(photo)] { replace(loaded); };
        } catch (const InputError& error) {
            return [this, earlier, message = messageOf(error)] {
                replace(nullptr); // what is shown must not pass for the file as it is now
                unread_ = {.path = earlier.path, .mask = earlier.mask};
                notice_->complain(message);
            };
        }
    });
}

void PhotoPicker::browseMask()
{
    if (const QString path =
            ask::fileToOpen(this, "Open a mask, in which white counts", "photos", ask::photoFilter());
        !path.isEmpty())
        remask([path](const Photo& photo) { return withMask(photo, path); });
}

void PhotoPicker::setMask(const QImage& mask)
{
    remask([mask](Photo photo) {
        photo.mask = isBlack(mask) ? QImage() : mask;
        return photo;
    });
}

void PhotoPicker::remask(const std::function<Photo(const Photo&)>& make)
{
    job_.start([this, make, earlier = loaded_](const std::stop_token& /*unused*/) {
        return [this, loaded = std::make_shared<const LoadedPhoto>(make(earlier->photo), earlier.get())] {
            emit replacing("mask");
            setLoaded(loaded);
            emit changed();
        };
    });
}

} // namespace otlab
