"""Opens VTK files in ParaView, and saves a picture of each beside it as NAME.png.

xvfb-run pvpython checks/paraview_pictures.py drop.vtu body.vtu batch.pvd
"""

import sys

from paraview import simple


def draw(path: str) -> None:
    source, view = simple.OpenDataFile(path), simple.CreateRenderView()
    steps = list(getattr(source, "TimestepValues", None) or [0])
    view.ViewTime = steps[-1]
    source.UpdatePipeline(steps[-1])
    bounds = source.GetDataInformation().GetBounds()
    revolved = bounds[5] > bounds[4]
    if revolved:
        source = simple.Clip(Input=source)
        source.ClipType.Origin, source.ClipType.Normal = [0, 0, 0], [0, 0, 1]
    display = simple.Show(source, view)
    simple.ColorBy(display, ("POINTS", "temperature"))
    display.RescaleTransferFunctionToDataRange(False, True)
    display.SetScalarBarVisibility(view, True)
    view.CameraFocalPoint, view.CameraPosition = [0, 0, 0], [0.5 * revolved, 0.4 * revolved, 1]
    simple.ResetCamera(view)
    simple.SaveScreenshot(f"{path}.png", view, ImageResolution=[800, 600])
    low, high = source.PointData["temperature"].GetRange()
    print(f"{path}: {len(steps)} time steps, {low:.3f} to {high:.3f} K in the last")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        draw(name)
