// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARObjectOutputs_h
#define otbSARObjectOutputs_h

#include "otbSARDetectionReport.h"
#include "otbSARInputScene.h"
#include "otbSAROutputFiles.h"

namespace otb::sar
{

/** The two outputs of a detector that describe its objects: the layer of -outvec, and the page of -outreport. */
class ObjectOutputs
{
public:
  /** Opens those that name a file. The scene must outlive this. */
  ObjectOutputs(OutputFiles& files, const InputScene& scene, const std::vector<ObjectField>& fields, Geometry geometry);

  bool HasAny() const
  {
    return m_Layer || m_Report;
  }

  void AddTile(const Rect& tile, const Decisions& decisions);
  void AddObject(const Blob& blob, const std::vector<FieldValue>& values);

  /** Closes the layer, and writes the page. */
  void Close(const DetectionReport::Run& run);

private:
  std::unique_ptr<ObjectWriter> m_Layer;
  std::optional<std::filesystem::path> m_ReportPath;
  std::optional<DetectionReport> m_Report;
};

} // namespace otb::sar

#endif
