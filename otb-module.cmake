otb_module(SARDetection
  DEPENDS
    OTBApplicationEngine
    OTBCommon
    OTBExtendedFilename
    OTBGDAL
    OTBITK
    OTBImageBase
    OTBMetadata
    OTBTransform
  DESCRIPTION
    "Constant false-alarm rate detection of targets in SAR images"
)
