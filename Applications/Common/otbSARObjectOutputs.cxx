// SPDX-License-Identifier: Apache-2.0
#include "otbSARObjectOutputs.h"

namespace otb::sar
{

ObjectOutputs::ObjectOutputs(OutputFiles& files, const InputScene& scene, const std::vector<ObjectField>& fields,
                             Geometry geometry)
  : m_Layer(files.OpenObjects("outvec", scene.Ground(), fields, geometry)), m_ReportPath(files.StageText("outreport"))
{
  if (m_ReportPath)
  {
    // Of a sequence, the report shows the first frame and the last.
    const std::vector<AnyImage*>& images = scene.Images();
    m_Report.emplace(images.size() > 2 ? std::vector{images.front(), images.back()} : images, scene.Ground(), fields);
  }
}

void ObjectOutputs::AddTile(const Rect& tile, const Decisions& decisions)
{
  if (m_Report)
  {
    m_Report->AddTile(tile, decisions);
  }
}

void ObjectOutputs::AddObject(const Blob& blob, const std::vector<FieldValue>& values)
{
  if (m_Layer)
  {
    m_Layer->Write(blob, values);
  }
  if (m_Report)
  {
    m_Report->AddObject(blob, values);
  }
}

void ObjectOutputs::Close(const DetectionReport::Run& run)
{
  if (m_Layer)
  {
    m_Layer->Close();
  }
  if (m_Report)
  {
    WriteTextFile(*m_ReportPath, m_Report->ToHtml(run));
  }
}

} // namespace otb::sar
