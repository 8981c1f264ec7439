"""Starts QGIS with the profile of this HOME, and runs the jobs in a JSON file through its Processing framework.

Usage: qgis_driver.py JOBS.json RESULTS.json. It is a process of its own, since QGIS can start only once in one.
"""
import json
import os
import sys
from pathlib import Path
from typing import Any

os.environ["QT_QPA_PLATFORM"] = "offscreen"
sys.path.append("/usr/share/qgis/python/plugins")

from PyQt5.QtCore import QSettings  # noqa: E402
from qgis.core import (QgsApplication, QgsFeature, QgsGeometry, QgsProcessingException,  # noqa: E402
                       QgsProcessingFeedback, QgsProject, QgsRasterLayer, QgsVectorLayer)


def start() -> Any:
    profile = Path.home() / ".local/share/QGIS/QGIS3/profiles/default"
    QgsApplication.setOrganizationName("QGIS")
    QgsApplication.setApplicationName("QGIS3")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(profile))
    application = QgsApplication([], True, str(profile))
    application.initQgis()
    from processing.core.Processing import Processing
    Processing.initialize()
    application.processingRegistry().providerById("model").refreshAlgorithms()
    return application


def loaded(value: Any) -> Any:
    """{"layer": SOURCE} and {"drawn": WKT} become layers of the project, named by identifier as in the dialog."""
    if not isinstance(value, dict):
        return value
    if "drawn" in value:
        layer, feature = QgsVectorLayer("Polygon?crs=EPSG:32631", "drawn", "memory"), QgsFeature()
        feature.setGeometry(QgsGeometry.fromWkt(value["drawn"]))
        layer.dataProvider().addFeature(feature)
    else:
        layer = (QgsRasterLayer if value["layer"].endswith(".tif") else QgsVectorLayer)(value["layer"], "loaded")
    return QgsProject.instance().addMapLayer(layer).id()


def run(job: dict[str, Any]) -> dict[str, Any]:
    """As the dialog does, it passes every default too, and loads the layers that it makes."""
    import processing
    algorithm = QgsApplication.processingRegistry().algorithmById(job["id"])
    defaults = {each.name(): each.defaultValue() for each in algorithm.parameterDefinitions()
                if not each.isDestination()}
    feedback = QgsProcessingFeedback()
    QgsProject.instance().clear()
    options = {key: loaded(value) for key, value in job["options"].items()}
    try:
        outputs = processing.runAndLoadResults(algorithm, {**defaults, **options}, feedback)
    except QgsProcessingException as failure:
        return {"log": feedback.textLog(), "failure": str(failure)}
    return {"log": feedback.textLog(), "outputs": sorted(outputs), "defaults": defaults,
            "on": [each.name() for each in algorithm.destinationParameterDefinitions() if each.createByDefault()],
            "counts": [layer.featureCount() for layer in QgsProject.instance().mapLayers().values()
                       if isinstance(layer, QgsVectorLayer)],
            "styles": {Path(layer.source()).name: layer.renderer().dump() if hasattr(layer.renderer(), "dump")
                       else layer.renderer().type() for layer in QgsProject.instance().mapLayers().values()}}


def main() -> None:
    application = start()
    results = [run(job) for job in json.loads(Path(sys.argv[1]).read_text())]
    groups = {each.name(): each.group() for each in application.processingRegistry().providerById("otb").algorithms()}
    Path(sys.argv[2]).write_text(json.dumps({"groups": groups, "results": results}, default=str))
    os._exit(0)  # QGIS crashes in its own clean-up.


if __name__ == "__main__":
    main()
