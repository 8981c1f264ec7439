// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROutputFiles_h
#define otbSAROutputFiles_h

#include "otbSARObjectWriter.h"
#include "otbSARRasterWriter.h"
#include "otbSARRunContext.h"
#include "otbSARStagedOutputs.h"

namespace otb::sar
{

/** The files of one run. They are written out of sight, and Commit moves them all into place. Without Commit none is
 * left, so this must outlive the writers that it opens. */
class OutputFiles
{
public:
  /** No output may replace one of `inputFiles`. */
  OutputFiles(const RunContext& context, std::vector<std::string> inputFiles);

  /** Both give null if the option names no file. `image` tells the kind of pixel, and the user its type unless that is
   * fixed. */
  std::unique_ptr<RasterWriter> OpenRaster(const std::string& key, const GroundModel& ground, const AnyImage& image,
                                           std::optional<double> noData, int bands,
                                           std::optional<GDALDataType> fixedType = std::nullopt);
  std::unique_ptr<ObjectWriter> OpenObjects(const std::string& key, const GroundModel& ground,
                                            const std::vector<ObjectField>& ownFields,
                                            Geometry geometry = Geometry::Box);

  /** The rasters that are opened from now on have this before their extension. */
  void SetRasterSuffix(std::string suffix)
  {
    m_RasterSuffix = std::move(suffix);
  }

  /** Where to write the layers of an option that names a file. A GeoPackage starts as a copy of the older one. */
  std::filesystem::path StageLayers(const std::string& key);

  /** Where to write a text output, if the option names a file. */
  std::optional<std::filesystem::path> StageText(const std::string& key);

  /** Stages a text output and writes it. `text` is called only if the option names a file. */
  void WriteText(const std::string& key, const std::function<std::string()>& text);

  void Commit();

private:
  RunContext m_Context;
  StagedOutputs m_Staged;
  std::string m_RasterSuffix;
};

/** Throws WriteError. */
void WriteTextFile(const std::filesystem::path& path, const std::string& text);

} // namespace otb::sar

#endif
