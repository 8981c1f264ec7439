// SPDX-License-Identifier: Apache-2.0
#include "otbSAROutputs.h"

#include "otbSARError.h"
#include "otbSARParameters.h"

#include <boost/algorithm/string/join.hpp>
#include <otbWrapperOutputFilenameParameter.h>
#include <otbWrapperOutputVectorDataParameter.h>

namespace otb::sar
{

template <class TParameter>
void Outputs::AddFile(const std::string& key, const std::string& name, const std::string& description)
{
  const auto parameter = WatchedOutput<TParameter>::New();
  parameter->isWatched = [this] { return m_HasEnded; };
  parameter->beforeWriting = [this] { BeforeWriting(); };
  // What the caller switches off must not be restored.
  parameter->onDisabling = [this, key] { m_Named.erase(key); };
  m_Options.Add(parameter, key, name, description);
  m_FileKeys.push_back(key);
}

void Outputs::AddRaster(const std::string& key, const std::string& name, const std::string& description,
                        Wrapper::ImagePixelType type)
{
  AddFile<Wrapper::OutputImageParameter>(key, name, description);
  m_Application.SetDefaultOutputPixelType(key, type);
}

void Outputs::AddObjects(const std::string& key, const std::string& name, const std::string& description)
{
  AddFile<Wrapper::OutputVectorDataParameter>(
      key, name,
      description + " The extension gives the format: .gpkg, .geojson, .shp, .kml, .csv, or another that GDAL writes.");
}

void Outputs::AddText(const std::string& key, const std::string& name, const std::string& description)
{
  AddFile<Wrapper::OutputFilenameParameter>(key, name, description);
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

void Outputs::NoteNamed()
{
  std::copy_if(m_FileKeys.begin(), m_FileKeys.end(), std::inserter(m_Named, m_Named.end()),
               [&](const std::string& key) { return m_Options.IsGiven(key); });
}

void Outputs::BeginRun()
{
  NoteNamed();
  m_HasAnswered = false;
  m_HasEnded = false;
  m_Written.clear();
  m_Pipeline.clear();
  m_EarlierPipeline.clear();
}

std::string Outputs::RequestOf(const std::string& key) const
{
  auto* raster = dynamic_cast<Wrapper::OutputImageParameter*>(&m_Options.Find(key));
  return Text(m_Options.GetString(key), " ", raster != nullptr ? raster->GetPixelType() : 0);
}

void Outputs::BeforeWriting()
{
  const auto isLate = [&](const std::string& key)
  { return m_Options.IsGiven(key) && (m_Written.count(key) == 0 || m_Written.at(key) != RequestOf(key)); };
  if (std::none_of(m_FileKeys.begin(), m_FileKeys.end(), isLate))
  {
    NoteNamed();
    EndRun();
    return;
  }
  std::set<itk::ProcessObject::Pointer> earlier = m_EarlierPipeline;
  earlier.insert(m_Pipeline.begin(), m_Pipeline.end());
  try
  {
    m_Application.Execute();
  }
  catch (...)
  {
    m_HasEnded = true; // The next try must not fall to OTB's own writers.
    m_EarlierPipeline = earlier;
    throw;
  }
  m_EarlierPipeline = earlier;
}

void Outputs::EndRun()
{
  for (const std::string& key : m_Named)
  {
    m_Written.emplace(key, RequestOf(key));
  }
  m_HasEnded = true;
  const std::set<std::string> named = m_Named;
  for (const std::string& key : m_FileKeys)
  {
    m_Options.Find(key).SetActive(false);
  }
  m_Named = named;
}

void Outputs::Restore()
{
  for (const std::string& key : m_Named)
  {
    m_Options.Find(key).SetActive(true);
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
