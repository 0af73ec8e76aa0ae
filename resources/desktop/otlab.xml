<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-otlab-workspace">
    <comment>OT Lab workspace</comment>
    <sub-class-of type="application/zip"/>
    <icon name="otlab"/>
    <glob pattern="*.otlab"/>
  </mime-type>
</mime-info>
