"""Has QGIS's OTB provider run SARDetection's applications without a shell. QGIS loads it as a Processing script.

The provider puts names into a shell command as they are, drops the layer and the filter of a vector source, and takes
no notice of a failure. QGIS refuses the products that it cannot load as layers. OTB's own applications are left alone.
"""
import importlib
import os
import re
import subprocess
import threading
from pathlib import Path
from typing import Any, Optional

from qgis import core

LAUNCHERS = Path(__file__).resolve().parents[1] / "bin"
# From QGIS 3.36 on, the provider is a plugin of its own.
PROVIDERS = ("otbprovider", "orfeoToolbox_provider")
# These belong to QGIS's GDAL, which may not be OTB's.
FOREIGN_SETTINGS = ("GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_LIB", "PROJ_DATA", "LD_LIBRARY_PATH")


def exported(layer: Any, context: Any) -> str:
    """A file with just the features that the layer shows."""
    path = core.QgsProcessingUtils.generateTempFilename("mask.gpkg")
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.skipAttributeCreation = "GPKG", True
    failure, message, *_ = core.QgsVectorFileWriter.writeAsVectorFormatV3(layer, path, context.transformContext(),
                                                                          options)
    if failure:
        raise core.QgsProcessingException(f"Cannot copy the layer {layer.name()} ({message}). Save it as a file.")
    return path


def source_of(value: Any, context: Any) -> str:
    """`value` is a layer, its name or identifier, or a file."""
    if isinstance(value, str) and os.path.exists(value):
        return value
    layer = core.QgsProcessingUtils.mapLayerFromString(value, context) if isinstance(value, str) else value
    if layer is None:
        return value
    if not isinstance(layer, core.QgsMapLayer):
        raise core.QgsProcessingException(f"{value!r} is neither a layer nor the name of a file. Give one of those.")
    if isinstance(layer, core.QgsVectorLayer):
        return exported(layer, context)
    if layer.providerType() != "gdal":
        raise core.QgsProcessingException(f"The layer {layer.name()} is no file. Save it as a GeoTIFF.")
    return layer.source()


def values_of(algorithm: Any, key: str, parameters: dict[str, Any], context: Any) -> list[str]:
    value, definition = parameters[key], algorithm.parameterDefinition(key)
    if isinstance(value, core.QgsProperty):
        value = algorithm.parameterAsString(parameters, key, context)
    if isinstance(definition, core.QgsProcessingParameterMultipleLayers):
        return [source_of(each, context) for each in (value if isinstance(value, list) else [value])]
    if isinstance(definition, (core.QgsProcessingParameterRasterLayer, core.QgsProcessingParameterMapLayer)):
        return [source_of(value, context)]
    if isinstance(definition, core.QgsProcessingParameterBoolean):
        return ["true"] if algorithm.parameterAsBoolean(parameters, key, context) else []
    return [value if isinstance(value, str) else algorithm.parameterAsString(parameters, key, context)]


def outputs_of(algorithm: Any, parameters: dict[str, Any], context: Any) -> dict[str, str]:
    """If none is named, those that the dialog switches on become temporary layers."""
    def named(given: dict[str, Any]) -> dict[str, str]:
        return {each.name(): path for each in algorithm.destinationParameterDefinitions()
                if (path := algorithm.parameterAsOutputLayer(given, each.name(), context))}

    temporary = core.QgsProcessingOutputLayerDefinition(core.QgsProcessing.TEMPORARY_OUTPUT, context.project())
    return named(parameters) or named({each.name(): temporary for each in algorithm.destinationParameterDefinitions()
                                       if each.createByDefault()})


def follow(process: "subprocess.Popen[str]", feedback: Any) -> Optional[str]:
    """Passes the log on, and returns the first fatal message."""
    def stop_on_request() -> None:
        while not finished.wait(0.1):
            if feedback.isCanceled():
                process.terminate()
                return

    finished, cause = threading.Event(), None
    threading.Thread(target=stop_on_request, daemon=True).start()
    for line in map(str.strip, process.stdout or []):
        if progress := re.search(r": (\d+) ?%(?: \[|$)", line):
            feedback.setProgress(int(progress[1]))
        elif fatal := re.search(r"(?:\(FATAL\)[^:]*|^ERROR): (.*)", line):
            cause = cause or fatal[1]
        elif "(WARNING)" in line:
            feedback.reportError(line, False)
        else:
            feedback.pushConsoleInfo(line)
    finished.set()
    return cause


def run(algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any, utilities: Any) -> dict[str, str]:
    words = [str(LAUNCHERS / f"otbcli_{algorithm.name()}")]
    for each in algorithm.parameterDefinitions():
        if not each.isDestination() and parameters.get(each.name()) not in (None, "", core.NULL):
            if values := values_of(algorithm, each.name(), parameters, context):
                words += [f"-{each.name()}", *values]
    outputs = outputs_of(algorithm, parameters, context)
    words += [word for key, path in outputs.items() for word in (f"-{key}", path)]
    environment = {key: value for key, value in os.environ.items() if key not in FOREIGN_SETTINGS}
    if int(utilities.maxRAMHint() or 0) > 256:
        environment["OTB_MAX_RAM_HINT"] = str(utilities.maxRAMHint())
    try:
        with subprocess.Popen(words, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8", errors="replace") as process:
            cause = follow(process, feedback)
    except OSError as error:
        raise core.QgsProcessingException(f"Cannot start {algorithm.name()} ({error}). Run sardetection-qgis again.")
    if process.returncode != 0:
        raise core.QgsProcessingException(cause or f"{algorithm.name()} failed with status {process.returncode}.")
    return outputs


def names_files(value: Any) -> bool:
    names = value if isinstance(value, list) and value else [value]
    return all(isinstance(each, str) and os.path.exists(each) for each in names)


def check_values(algorithm: Any, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
    """Whether a file is an image is for the application to say: it reads zips, HDF5 products and videos too."""
    for each in algorithm.parameterDefinitions():
        value = parameters.get(each.name())
        if not names_files(value) and not each.checkValueIsAcceptable(value, context):
            given = "is missing" if value in (None, "", [], core.NULL) else f"cannot be {value}"
            return False, f'"{each.description()}" {given}. Choose an existing file or layer, or a valid value.'
    return True, ""


def is_ours(algorithm: Any) -> bool:
    return (LAUNCHERS / f"otbcli_{algorithm.name()}").is_symlink()


def take_over(provider: str) -> None:
    try:
        algorithms = importlib.import_module(f"{provider}.OtbAlgorithm")
    except ImportError:
        return
    # QGIS loads this file again whenever the toolbox is refreshed.
    theirs = vars(algorithms).setdefault("run_in_shell", algorithms.OtbAlgorithm.processAlgorithm)

    def process(algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, str]:
        if is_ours(algorithm):
            return run(algorithm, parameters, context, feedback, algorithms.OtbUtils)
        return theirs(algorithm, parameters, context, feedback)

    def check(algorithm: Any, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        if is_ours(algorithm):
            return check_values(algorithm, parameters, context)
        return core.QgsProcessingAlgorithm.checkParameterValues(algorithm, parameters, context)

    algorithms.OtbAlgorithm.processAlgorithm = process
    algorithms.OtbAlgorithm.checkParameterValues = check


for name in PROVIDERS:
    take_over(name)
