// SPDX-License-Identifier: Apache-2.0
#include "otbSAROutputs.h"

#include "otbSARError.h"

#include <boost/algorithm/string/join.hpp>

namespace otb::sar
{

void Outputs::AddRaster(const std::string& key, const std::string& name, const std::string& description,
                        Wrapper::ImagePixelType type)
{
  m_Options.AddOptional(Wrapper::ParameterType_OutputImage, key, name, description);
  m_Application.SetDefaultOutputPixelType(key, type);
  m_FileKeys.push_back(key);
}

void Outputs::AddObjects(const std::string& key, const std::string& name, const std::string& description)
{
  m_Options.AddOptional(Wrapper::ParameterType_OutputVectorData, key, name,
                        description + " The extension gives the format: .gpkg, .geojson, .shp, .kml or .csv.");
  m_FileKeys.push_back(key);
}

void Outputs::AddText(const std::string& key, const std::string& name, const std::string& description)
{
  m_Options.AddOptional(Wrapper::ParameterType_OutputFilename, key, name, description);
  m_FileKeys.push_back(key);
}

void Outputs::AddAnswer(const std::string& key, const std::string& name, const std::string& description,
                        Wrapper::ParameterType type)
{
  m_Options.AddOptional(type, key, name, description).SetRole(Wrapper::Role_Output);
}

void Outputs::SetAnswer(const std::string& key, double value)
{
  m_Application.SetParameterFloat(key, static_cast<float>(value));
  m_Application.EnableParameter(key);
  m_HasAnswered = true;
}

void Outputs::SetAnswer(const std::string& key, const std::string& word)
{
  m_Application.SetParameterString(key, word);
  m_HasAnswered = true;
}

bool Outputs::WritesFiles() const
{
  return !m_Named.empty();
}

bool Outputs::Writes(const std::string& key) const
{
  return m_Named.count(key) > 0;
}

void Outputs::Offer(const std::string& key, AnyImage& image)
{
  m_Options.GetParameter<Wrapper::OutputImageParameter>(key).SetValue(&image);
  const std::vector<itk::ProcessObject::Pointer> pipeline = PipelineOf(*image.GetSource());
  m_Pipeline.insert(pipeline.begin(), pipeline.end());
}

void Outputs::BeginRun()
{
  std::copy_if(m_FileKeys.begin(), m_FileKeys.end(), std::inserter(m_Named, m_Named.end()),
               [&](const std::string& key) { return m_Options.IsGiven(key); });
  m_HasAnswered = false;
  m_Pipeline.clear();
}

void Outputs::EndRun()
{
  for (const std::string& key : m_FileKeys)
  {
    m_Application.DisableParameter(key);
  }
}

void Outputs::Restore()
{
  for (const std::string& key : m_Named)
  {
    m_Application.EnableParameter(key);
  }
  m_Named.clear();
}

void Outputs::RequireAny() const
{
  if (!WritesFiles() && !m_HasAnswered)
  {
    throw Error("No output is named. Give at least one of -", boost::join(m_FileKeys, ", -"), ".");
  }
}

} // namespace otb::sar
