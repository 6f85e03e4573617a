"""Lets time pass in a Session."""

from viewer.app.input.keyboard import Intent


def hold(session, seconds, rate=30, **keys):
    """Every frame's scene, with these keys held."""
    scenes = []
    for _ in range(round(seconds * rate)):
        session.advance(Intent(**keys), 1 / rate)
        scenes.append(session.scene)
    return scenes


def position(scene):
    return scene.camera.x, scene.camera.y, scene.camera.z
