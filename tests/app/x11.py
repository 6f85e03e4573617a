"""What a desktop does and xdotool cannot: dropping a file (the XDND protocol) and declaring a dense screen."""

import ctypes
from contextlib import contextmanager

from tests.app.waiting import until

_ATOM_STRING = 31


@contextmanager
def _connection(name):
    from pyglet.libs.x11 import xlib

    display = xlib.XOpenDisplay(name.encode())
    try:
        yield xlib, display, lambda atom: xlib.XInternAtom(display, atom.encode(), False)
    finally:
        xlib.XSync(display, False)
        xlib.XCloseDisplay(display)


def _set_text(xlib, display, window, name, kind, text):
    data = (ctypes.c_ubyte * len(text)).from_buffer_copy(text.encode())
    xlib.XChangeProperty(display, window, name, kind, 8, xlib.PropModeReplace, data, len(data))


def set_dpi(name, dpi):
    with _connection(name) as (xlib, display, atom):
        root = xlib.XDefaultRootWindow(display)
        _set_text(xlib, display, root, atom("RESOURCE_MANAGER"), _ATOM_STRING, f"Xft.dpi:\t{dpi}\n")


def rect(name, window):
    """Left, top, width and height, without the frame. xdotool counts the frame twice."""
    with _connection(name) as (xlib, display, _):
        attributes, left, top, child = xlib.XWindowAttributes(), ctypes.c_int(), ctypes.c_int(), xlib.Window()
        xlib.XGetWindowAttributes(display, window, ctypes.byref(attributes))
        xlib.XTranslateCoordinates(display, window, attributes.root, 0, 0, *map(ctypes.byref, (left, top, child)))
        return left.value, top.value, attributes.width, attributes.height


def focus_elsewhere(name):
    with _connection(name) as (xlib, display, _):
        xlib.XSetInputFocus(display, 0, 0, xlib.CurrentTime)


def _offer(xlib, display, atom, window, mime_type):
    source = xlib.XCreateSimpleWindow(display, xlib.XDefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0)
    xlib.XSetSelectionOwner(display, atom("XdndSelection"), source, xlib.CurrentTime)
    for kind, values in (("XdndEnter", (source, 5 << 24, atom(mime_type))), ("XdndDrop", (source,))):
        event = xlib.XEvent()
        message = event.xclient
        message.type, message.window, message.message_type, message.format = xlib.ClientMessage, window, atom(kind), 32
        message.data.l[: len(values)] = values
        xlib.XSendEvent(display, window, False, 0, ctypes.byref(event))


def _await(xlib, display, kind):
    event = xlib.XEvent()
    until(lambda: xlib.XCheckTypedEvent(display, kind, ctypes.byref(event)), "the window's part in the drop")
    return event


def drop_text(name, window):
    with _connection(name) as (xlib, display, atom):
        _offer(xlib, display, atom, window, "text/plain")
        _await(xlib, display, xlib.ClientMessage)


def drop(name, window, path):
    with _connection(name) as (xlib, display, atom):
        _offer(xlib, display, atom, window, "text/uri-list")
        request, reply = _await(xlib, display, xlib.SelectionRequest).xselectionrequest, xlib.XEvent()
        _set_text(xlib, display, request.requestor, request.property, request.target, path.as_uri() + "\r\n")
        reply.xselection.type = xlib.SelectionNotify
        for field in ("requestor", "selection", "target", "property", "time"):
            setattr(reply.xselection, field, getattr(request, field))
        xlib.XSendEvent(display, request.requestor, False, 0, ctypes.byref(reply))
        _await(xlib, display, xlib.ClientMessage)
